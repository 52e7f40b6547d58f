// Loops whose threads look the same each time round, and which end all the same. The arguments pick some.
// expect: clean
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

public class LoopsThatEnd {
    static final long HOUR_NANOS = 3_600_000_000_000L;
    static volatile boolean done;

    static void daemon(Runnable body) {
        Thread thread = new Thread(body);
        thread.setDaemon(true);
        thread.start();
    }

    static void untilDeadline() {
        long deadline = System.nanoTime() + 5_000_000;
        while (!done && System.nanoTime() < deadline) Thread.yield();
    }

    static void untilTimer() {
        daemon(() -> {
            for (int hours = 0; hours < 2; hours++) LockSupport.parkNanos(HOUR_NANOS);
            done = true;
        });
        while (!done) Thread.onSpinWait();
    }

    static void besidePoller() throws InterruptedException {
        daemon(() -> {
            while (!done) LockSupport.parkNanos(1_000_000);
        });
        Thread.sleep(3_600_000);
    }

    static void untilLucky() {
        while (Math.random() > 0.0002) Thread.yield();
    }

    static void untilDrained() {
        ConcurrentLinkedQueue<Object> queue = new ConcurrentLinkedQueue<>();
        for (int count = 0; count < 3000; count++) queue.add(queue);
        while (queue.poll() != null) Thread.yield();
    }

    static void takeBoth(ReentrantLock first, ReentrantLock second) {
        for (boolean hasBoth = false; !hasBoth; Thread.yield()) {
            first.lock();
            hasBoth = second.tryLock();
            if (hasBoth) second.unlock();
            first.unlock();
        }
    }

    static void backOff() {
        ReentrantLock left = new ReentrantLock(), right = new ReentrantLock();
        new Thread(() -> takeBoth(left, right)).start();
        takeBoth(right, left);
    }

    static void loop(String way) throws Exception {
        done = false;
        switch (way) {
            case "deadline" -> untilDeadline();
            case "timer" -> untilTimer();
            case "poller" -> besidePoller();
            case "lucky" -> untilLucky();
            case "drained" -> untilDrained();
            case "input" -> {
                while (System.in.read() >= 0) Thread.yield();
            }
            default -> backOff();
        }
    }

    public static void main(String[] args) throws Exception {
        if (args.length == 0) backOff();
        for (String way : args) loop(way);
    }
}
