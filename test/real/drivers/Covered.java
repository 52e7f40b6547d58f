/** Two threads far apart in time run the same probes around a race, and the first uses new classes after it. */
public class Covered {
    static int hits;

    interface Greeter {
        default String greet(int turn) { return turn > 1 ? "again" : "hello"; }
    }

    static class Late implements Greeter {
        int twice(int value) { return value < 0 ? 0 : 2 * value; }
    }

    static void greet(int turn) {
        Late late = new Late();
        late.greet(late.twice(turn));
    }

    interface Proxied {
        static String name() { return "proxied"; }
    }

    public static void main(String[] arguments) throws Exception {
        Class<?>[] interfaces = {Proxied.class};
        java.lang.reflect.Proxy.newProxyInstance(Covered.class.getClassLoader(), interfaces, (self, method, words) -> null);
        Thread first = new Thread(() -> {
            hits++;
            greet(0);
        });
        first.start();
        Thread.sleep(1000);
        greet(1);
        hits++;
        first.join();
    }
}
