// Fences around an opaque flag publish. A plain compare-and-set and an acquire-only update do not.
// expect: race FencesAndWeakUpdates.behindPlainUpdate
// expect: race FencesAndWeakUpdates.behindAcquireUpdate
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicInteger;

public class FencesAndWeakUpdates {
    static final AtomicInteger fenced = new AtomicInteger();
    static final AtomicInteger plain = new AtomicInteger();
    static final AtomicInteger acquired = new AtomicInteger();
    static int behindFences;
    static int behindPlainUpdate;
    static int behindAcquireUpdate;
    static int seen;

    public static void main(String[] args) {
        new Thread(() -> {
            behindFences = 1;
            VarHandle.releaseFence();
            fenced.setOpaque(1);
        }).start();
        new Thread(() -> {
            behindPlainUpdate = 1; // RACE
            while (!plain.weakCompareAndSetPlain(0, 1)) Thread.yield();
            behindAcquireUpdate = 1; // RACE
            acquired.compareAndExchangeAcquire(0, 1);
        }).start();
        while (fenced.getOpaque() == 0) Thread.yield();
        VarHandle.acquireFence();
        System.out.println(behindFences);
        while (plain.get() == 0 || acquired.get() == 0) Thread.yield();
        seen = behindPlainUpdate + behindAcquireUpdate; // RACE
    }
}
