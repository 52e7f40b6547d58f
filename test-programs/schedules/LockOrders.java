// Takes locks in both orders, in the way that its argument names. A sleep keeps this run from deadlocking.
// expect: any
import java.util.concurrent.locks.*;

public class LockOrders {
    static void nest(Object... locks) {
        Object first = locks[0];
        Object[] rest = java.util.Arrays.copyOfRange(locks, 1, locks.length);
        if (first instanceof Lock lock) {
            lock.lock();
            if (rest.length > 0) nest(rest);
            lock.unlock();
        } else {
            synchronized (first) {
                if (rest.length > 0) nest(rest);
            }
        }
    }

    static void attempt(Lock outer, Lock inner) {
        outer.lock();
        if (inner.tryLock()) inner.unlock();
        outer.unlock();
    }

    static void inTurn(boolean joins, Runnable... tasks) throws InterruptedException {
        for (Runnable task : tasks) {
            Thread thread = new Thread(task);
            thread.start();
            if (joins) thread.join();
            else Thread.sleep(100);
        }
    }

    public static void main(String[] args) throws InterruptedException {
        Object a = new Object(), b = new Object(), gate = new Object();
        Lock x = new ReentrantLock(), y = new ReentrantLock();
        ReadWriteLock p = new ReentrantReadWriteLock(), q = new ReentrantReadWriteLock();
        switch (args[0]) {
            case "monitors" -> inTurn(false, () -> nest(a, b), () -> nest(b, a));
            case "mixed-ring" -> inTurn(false, () -> nest(a, x), () -> nest(x, y), () -> nest(y, a));
            case "read-gate" -> inTurn(false, () -> nest(p.readLock(), a, b), () -> nest(p.readLock(), b, a));
            case "safe" -> {
                inTurn(false, () -> nest(gate, a, b), () -> nest(gate, b, a));
                inTurn(true, () -> nest(a, x), () -> nest(x, a));
                inTurn(false, () -> attempt(x, y), () -> attempt(y, x));
                inTurn(false, () -> nest(p.readLock(), q.readLock()), () -> nest(q.readLock(), p.readLock()));
                nest(gate, y);
                nest(y, gate);
            }
        }
    }
}
