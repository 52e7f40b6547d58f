package shop;

// Two tills ring up sales in one ledger. The count is guarded by a lock; the total is not.
public class Checkout {
    static final class Ledger {
        private int sales;
        private long totalCents;

        void record(int cents) {
            synchronized (this) {
                sales++;
            }
            totalCents += cents;
        }
    }

    public static void main(String[] args) throws InterruptedException {
        Ledger ledger = new Ledger();
        Runnable till = () -> {
            for (int sale = 0; sale < 100; sale++) {
                ledger.record(250);
            }
        };
        Thread first = new Thread(till, "till-1");
        Thread second = new Thread(till, "till-2");
        first.start();
        second.start();
        first.join();
        second.join();
        System.out.println(ledger.sales + " sales, " + ledger.totalCents + " cents");
    }
}
