// Three threads take turns at one lock: a monitor with the argument "monitor", and else a ReentrantLock.
// expect: clean
import java.util.concurrent.locks.ReentrantLock;

public class LockSections {
    static final ReentrantLock LOCK = new ReentrantLock();
    static int total;

    static void add(boolean usesMonitor) {
        if (usesMonitor) {
            synchronized (LOCK) {
                total++;
            }
            return;
        }
        LOCK.lock();
        try {
            total++;
        } finally {
            LOCK.unlock();
        }
    }

    public static void main(String[] args) throws InterruptedException {
        boolean usesMonitor = args.length > 0;
        Thread[] threads = new Thread[3];
        for (int at = 0; at < threads.length; at++) {
            threads[at] = new Thread(() -> {
                add(usesMonitor);
                add(usesMonitor);
            });
            threads[at].start();
        }
        for (Thread thread : threads) thread.join();
        if (total != 6) throw new AssertionError(total);
    }
}
