import clojure.java.api.Clojure;

/** Clojure compiles code that uses its futures, atoms, agents and transactions. */
public class ClojureAgents {
    public static void main(String[] args) {
        System.out.println(Clojure.var("clojure.core", "load-string").invoke("""
                (let [hits (atom 0) from (ref 100) to (ref 0) log (agent [])
                      work (fn [n] (dotimes [_ 10] (swap! hits inc) (dosync (alter from dec) (alter to inc)))
                                   (send log conj n))]
                  (run! deref (mapv #(future (work %)) (range 3)))
                  (await log)
                  (shutdown-agents)
                  (pr-str @hits @from @to (sort @log)))
                """));
    }
}
