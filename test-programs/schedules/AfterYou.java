// Each of two threads announces itself and waits until the other has left, so both may wait for ever.
// The argument says how they wait.
// expect: deadlock
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;

public class AfterYou {
    static final AtomicIntegerArray AT_DOOR = new AtomicIntegerArray(2);
    static final CountDownLatch NEVER = new CountDownLatch(1);

    static void pause(String way) throws InterruptedException {
        switch (way) {
            case "spin" -> Thread.onSpinWait();
            case "yield" -> Thread.yield();
            case "sleep" -> Thread.sleep(10);
            case "await" -> NEVER.await(10, TimeUnit.MILLISECONDS);
            case "monitor" -> {
                synchronized (NEVER) {}
            }
            default -> {}
        }
    }

    static void pass(int self, String way) {
        AT_DOOR.set(self, 1);
        try {
            while (AT_DOOR.get(1 - self) == 1) pause(way);
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
        AT_DOOR.set(self, 0);
    }

    public static void main(String[] args) throws InterruptedException {
        String way = args.length > 0 ? args[0] : "spin";
        Thread guest = new Thread(() -> pass(0, way), "guest");
        Thread host = new Thread(() -> pass(1, way), "host");
        guest.start();
        host.start();
        guest.join();
        host.join();
    }
}
