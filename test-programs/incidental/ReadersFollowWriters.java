// expect: clean
// A reader follows every way in which a writer can give up its lock.
import java.util.concurrent.locks.*;

public class ReadersFollowWriters {
    static int value;

    static void afterWriter(Runnable writer, Lock readLock) throws Exception {
        int before = value;
        Thread thread = new Thread(writer);
        thread.start();
        for (int seen = before; seen == before; Thread.sleep(5)) {
            readLock.lock();
            seen = value;
            readLock.unlock();
        }
        thread.interrupt();
        thread.join();
    }

    public static void main(String[] args) throws Exception {
        ReadWriteLock lock = new ReentrantReadWriteLock();
        Lock read = lock.readLock(), write = lock.writeLock();
        afterWriter(() -> { write.lock(); value++; write.unlock(); }, read);
        afterWriter(() -> { write.lock(); value++; read.lock(); write.unlock(); read.unlock(); }, read);
        afterWriter(() -> {
            write.lock();
            value++;
            try {
                write.newCondition().await();
            } catch (InterruptedException e) {
                write.unlock();
            }
        }, read);
        StampedLock stamped = new StampedLock();
        Lock view = stamped.asReadLock();
        afterWriter(() -> { long stamp = stamped.writeLock(); value++; stamped.unlock(stamp); }, view);
        afterWriter(() -> { stamped.writeLock(); value++; stamped.tryUnlockWrite(); }, view);
        afterWriter(() -> { stamped.asWriteLock().lock(); value++; stamped.asWriteLock().unlock(); }, view);
        afterWriter(() -> { long stamp = stamped.writeLock(); value++; stamped.tryConvertToOptimisticRead(stamp); }, view);
        afterWriter(() -> { long stamp = stamped.writeLock(); value++; stamped.unlock(stamped.tryConvertToReadLock(stamp)); }, view);
        System.out.println(value);
    }
}
