// One optimistic read is never validated. Another is, but its writer does not take the lock.
// expect: race OptimisticReadMisused.unvalidated
// expect: race OptimisticReadMisused.unlocked
import java.util.concurrent.locks.StampedLock;

public class OptimisticReadMisused {
    static final StampedLock first = new StampedLock();
    static final StampedLock second = new StampedLock();
    static int unvalidated;
    static int unlocked;
    static int seen;

    public static void main(String[] args) throws InterruptedException {
        Thread writer = new Thread(() -> {
            try {
                Thread.sleep(50);
            } catch (InterruptedException e) {
                return;
            }
            unlocked = 1; // RACE
            long stamp = first.writeLock();
            unvalidated = 1; // RACE
            first.unlockWrite(stamp);
        });
        writer.start();
        long stamp = second.tryOptimisticRead();
        int value = unlocked; // RACE
        if (second.validate(stamp)) seen = value;
        first.tryOptimisticRead();
        seen += unvalidated; // RACE
        writer.join();
        System.out.println("done");
    }
}
