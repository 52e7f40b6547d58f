// Optimistic reads are validated before use, so they do not race with the lock's writers.
// expect: clean
import java.util.concurrent.locks.StampedLock;

public class OptimisticReadValidated {
    static final StampedLock lock = new StampedLock();
    static int x;
    static int y;

    static int difference() {
        long stamp = lock.tryOptimisticRead();
        int first = x;
        Thread.yield();
        int second = y;
        if (!lock.validate(stamp)) {
            stamp = lock.readLock();
            try {
                first = x;
                second = y;
            } finally {
                lock.unlockRead(stamp);
            }
        }
        return first - second;
    }

    static void move() {
        long stamp = lock.tryOptimisticRead();
        int next = x + 1;
        stamp = lock.tryConvertToWriteLock(stamp);
        if (stamp == 0) {
            stamp = lock.writeLock();
            next = x + 1;
        }
        x = next;
        Thread.yield();
        y = next;
        lock.unlock(stamp);
    }

    public static void main(String[] args) throws InterruptedException {
        Runnable moves = () -> {
            for (int i = 0; i < 50; i++) move();
        };
        Thread a = new Thread(moves);
        Thread b = new Thread(moves);
        a.start();
        b.start();
        int drift = 0;
        for (int i = 0; i < 200; i++) drift += difference();
        a.join();
        b.join();
        System.out.println(drift + " " + x);
    }
}
