// Two threads take two monitors in opposite orders, while a daemon goes on ticking for ever.
// expect: deadlock
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;

public class MonitorCycleBesideHeartbeat {
    static final Phaser bothHoldOne = new Phaser(2);

    static void take(Object first, Object second) {
        synchronized (first) {
            bothHoldOne.arriveAndAwaitAdvance();
            synchronized (second) {
                System.out.println("unreachable");
            }
        }
    }

    public static void main(String[] args) throws InterruptedException {
        Executors.newSingleThreadScheduledExecutor(task -> {
            Thread thread = new Thread(task);
            thread.setDaemon(true);
            return thread;
        }).scheduleAtFixedRate(() -> {}, 1, 1, TimeUnit.MILLISECONDS);
        Object left = new StringBuilder();
        Object right = new int[0];
        Thread a = new Thread(() -> take(left, right), "left-first");
        Thread b = new Thread(() -> take(right, left), "right-first");
        a.start();
        b.start();
        a.join();
    }
}
