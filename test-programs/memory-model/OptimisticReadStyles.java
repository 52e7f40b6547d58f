// Correct optimistic reads in less common styles, on daemons that the program's end cuts off.
// expect: clean
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.StampedLock;

public class OptimisticReadStyles {
    static final StampedLock LOCK = new StampedLock();
    static final AtomicInteger READS = new AtomicInteger();
    static final int[] CELLS = new int[64];
    static int size;

    static int validatesEachStep() {
        long stamp = LOCK.tryOptimisticRead();
        int count = size;
        if (!LOCK.validate(stamp)) return -1;
        int sum = 0;
        for (int i = 0; i < count; i++) sum += CELLS[i];
        Thread.yield();
        return LOCK.validate(stamp) ? sum : -1;
    }

    static int countsItself() {
        long stamp = LOCK.tryOptimisticRead();
        int count = size;
        READS.incrementAndGet();
        Thread.yield();
        return LOCK.validate(stamp) ? count : -1;
    }

    static int downgrades() {
        long stamp = LOCK.tryConvertToOptimisticRead(LOCK.readLock());
        Thread.yield();
        int count = size;
        return LOCK.validate(stamp) ? count : -1;
    }

    static void forever(Runnable task) {
        Thread thread = new Thread(() -> {
            while (true) task.run();
        });
        thread.setDaemon(true);
        thread.start();
    }

    public static void main(String[] args) throws Exception {
        forever(OptimisticReadStyles::validatesEachStep);
        forever(OptimisticReadStyles::countsItself);
        forever(OptimisticReadStyles::downgrades);
        for (int i = 0; i < 20; i++) {
            for (int turn = 0; turn < 10; turn++) Thread.yield();
            long stamp = LOCK.writeLock();
            CELLS[0] = i;
            size++;
            LOCK.unlockWrite(stamp);
        }
        System.out.println("done");
    }
}
