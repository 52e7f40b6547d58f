// A hundred threads fill in two records under two locks. The checker must come before any fills the second.
// expect: failure
import java.util.concurrent.locks.ReentrantLock;

public class CrowdInTwoStages {
    static final ReentrantLock orderLock = new ReentrantLock(), invoiceLock = new ReentrantLock();
    static boolean ordered, invoiced;

    static void under(ReentrantLock lock, Runnable work) {
        lock.lock();
        try {
            work.run();
        } finally {
            lock.unlock();
        }
    }

    public static void main(String[] args) throws InterruptedException {
        Thread[] threads = new Thread[101];
        for (int i = 0; i < 100; i++) {
            threads[i] = new Thread(() -> {
                under(orderLock, () -> ordered = true);
                under(invoiceLock, () -> invoiced = true);
            });
        }
        threads[100] = new Thread(() -> {
            boolean[] seen = new boolean[2];
            under(orderLock, () -> seen[0] = ordered);
            under(invoiceLock, () -> seen[1] = invoiced);
            assert !seen[0] || seen[1] : "an order with no invoice";
        }, "checker");
        for (Thread thread : threads) thread.start();
        for (Thread thread : threads) thread.join();
    }
}
