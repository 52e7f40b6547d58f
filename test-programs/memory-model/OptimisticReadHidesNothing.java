// Plain reads stand before, between and after correct optimistic reads, some on a daemon that stays.
// expect: race OptimisticReadHidesNothing.before
// expect: race OptimisticReadHidesNothing.between
// expect: race OptimisticReadHidesNothing.after
// expect: race OptimisticReadHidesNothing.unvalidated
// expect: race OptimisticReadHidesNothing.beforeUpgrade
// tiers: all
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.StampedLock;

public class OptimisticReadHidesNothing {
    static final StampedLock LOCK = new StampedLock();
    static final StampedLock OTHER = new StampedLock();
    static int before, between, after, unvalidated, beforeUpgrade, correct;

    static int all() {
        long stamp = LOCK.tryOptimisticRead();
        int sum = before + between + after + unvalidated + correct;
        return LOCK.validate(stamp) ? sum : -1;
    }

    static void onDaemon(Runnable task) {
        ExecutorService pool = Executors.newSingleThreadExecutor((work) -> {
            Thread thread = new Thread(work);
            thread.setDaemon(true);
            return thread;
        });
        pool.submit(task);
    }

    public static void main(String[] args) throws Exception {
        onDaemon(() -> {
            int seen = before; // RACE
            all();
            seen += between; // RACE
            all();
            seen += after; // RACE
        });
        onDaemon(() -> {
            LOCK.tryOptimisticRead();
            int seen = unvalidated; // RACE
        });
        onDaemon(() -> {
            OTHER.validate(OTHER.tryOptimisticRead());
            int seen = beforeUpgrade; // RACE
            long first = OTHER.readLock();
            long second = OTHER.readLock();
            // It fails, since the lock has two readers.
            OTHER.tryConvertToWriteLock(first);
            OTHER.unlockRead(first);
            OTHER.unlockRead(second);
        });
        Thread.sleep(200);
        long stamp = LOCK.writeLock();
        before = 1; // RACE
        between = 1; // RACE
        after = 1; // RACE
        unvalidated = 1; // RACE
        beforeUpgrade = 1; // RACE
        correct = 1;
        LOCK.unlockWrite(stamp);
        System.out.println("done");
    }
}
