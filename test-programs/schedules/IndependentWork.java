// The paper's IndependentWork: each thread walks a list that it or main has built, under the list's lock.
// expect: clean
public class IndependentWork {
    static class List {
        private List next;
        private int value;

        static List of(int length) {
            List list = new List();
            if (length > 1) list.next = of(length - 1);
            return list;
        }

        synchronized void visit() {
            value++;
            if (next != null) next.visit();
        }
    }

    public static void main(String[] args) throws InterruptedException {
        List given = List.of(30);
        Thread first = new Thread(given::visit);
        Thread second = new Thread(() -> {
            List own = List.of(3);
            for (int round = 0; round < 30; round++) own.visit();
        });
        first.start();
        second.start();
        first.join();
        second.join();
    }
}
