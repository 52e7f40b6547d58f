// Threads spin on a lock and on a flag, so the schedules are endless and the states are few.
// expect: clean
import java.util.concurrent.atomic.AtomicBoolean;

public class SpinLock {
    static final AtomicBoolean HELD = new AtomicBoolean();
    static volatile boolean done;
    static int count;

    static void increment() {
        while (!HELD.compareAndSet(false, true)) Thread.onSpinWait();
        count++;
        HELD.set(false);
    }

    public static void main(String[] args) throws InterruptedException {
        new Thread(() -> {
            increment();
            done = true;
        }).start();
        increment();
        while (!done) {}
        if (count != 2) throw new AssertionError(count);
    }
}
