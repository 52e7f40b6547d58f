// A reader gives up if the writer is held up inside its lock.
// expect: failure
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantReadWriteLock;

public class BusyWriteLock {
    static int price;

    public static void main(String[] args) throws InterruptedException {
        ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
        new Thread(() -> {
            lock.writeLock().lock();
            price = 7;
            lock.writeLock().unlock();
        }, "writer").start();
        boolean isLocked = lock.readLock().tryLock(20, TimeUnit.MILLISECONDS);
        assert isLocked : "the reader gave up";
        lock.readLock().unlock();
    }
}
