// Two ReentrantLocks are taken in opposite orders, while a daemon spins.
// expect: deadlock
import java.util.concurrent.Phaser;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

public class LockCycleBesideSpinner {
    static final Phaser bothHoldOne = new Phaser(2);

    static void take(Lock first, Lock second) {
        first.lock();
        bothHoldOne.arriveAndAwaitAdvance();
        second.lock();
    }

    public static void main(String[] args) {
        Thread spinner = new Thread(() -> {
            while (true) Thread.onSpinWait();
        });
        spinner.setDaemon(true);
        spinner.start();
        Lock left = new ReentrantLock();
        Lock right = new ReentrantLock();
        new Thread(() -> take(left, right), "other").start();
        take(right, left);
    }
}
