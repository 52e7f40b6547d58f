// Thread.stop, suspend and resume, wherever they find their thread. From JDK 20 on they are refused.
// expect: clean
// tiers: all
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

public class StopSuspendResume {
    interface Body {
        void run() throws Exception;
    }

    static final Object lock = new Object();
    static final AtomicLong turns = new AtomicLong();

    /** By reflection, since newer JDKs no longer have all three. */
    static void ask(Thread thread, String request) throws Exception {
        try {
            Thread.class.getMethod(request).invoke(thread);
        } catch (java.lang.reflect.InvocationTargetException wrapper) {
            throw (Error) wrapper.getCause();
        }
    }

    static Thread start(String name, Thread.State awaited, Body body) throws Exception {
        CountDownLatch running = new CountDownLatch(1);
        Thread thread = new Thread(() -> {
            try {
                running.countDown();
                body.run();
            } catch (Throwable end) {
                System.out.println(name + ": " + end + ", holds the lock: " + Thread.holdsLock(lock));
            }
        });
        thread.start();
        running.await();
        while (awaited != null && thread.getState() != awaited) Thread.sleep(1);
        return thread;
    }

    static void stop(Thread thread) throws Exception {
        ask(thread, "stop");
        thread.join();
    }

    static void enter() {
        synchronized (lock) {
            turns.incrementAndGet();
        }
    }

    static void spin() {
        while (true) turns.incrementAndGet();
    }

    static void stopping() throws Exception {
        stop(start("sleeping", Thread.State.TIMED_WAITING, () -> Thread.sleep(1_000_000)));
        stop(start("parked", Thread.State.WAITING, () -> {
            while (true) LockSupport.park();
        }));
        stop(start("waiting", Thread.State.WAITING, () -> {
            synchronized (lock) {
                while (true) lock.wait();
            }
        }));
        stop(start("spinning", Thread.State.RUNNABLE, StopSuspendResume::spin));
        start("itself", null, () -> ask(Thread.currentThread(), "stop")).join();

        for (int round = 0; round < 4; round++) {
            Thread stopped, other;
            synchronized (lock) {
                stopped = start("blocked", Thread.State.BLOCKED, () -> {
                    enter();
                    spin();
                });
                other = start("other", Thread.State.BLOCKED, StopSuspendResume::enter);
                ask(stopped, "stop");
            }
            other.join();
            stopped.join();
        }

        Thread unborn = new Thread(() -> System.out.println("ran"));
        ask(unborn, "stop");
        unborn.start();
        unborn.join();
        stop(unborn);
    }

    static void suspending() throws Exception {
        Thread spinner = start("resumed", null, () -> {
            while (true) {
                turns.incrementAndGet();
                Thread.sleep(1);
            }
        });
        ask(spinner, "suspend");
        Thread.sleep(20);
        long before = turns.get();
        Thread.sleep(20);
        System.out.println("turns while suspended: " + (turns.get() - before));
        ask(spinner, "resume");
        while (turns.get() == before) Thread.sleep(1);
        ask(spinner, "suspend");
        stop(spinner);

        for (int round = 0; round < 4; round++) {
            Thread held, other;
            synchronized (lock) {
                held = start("held", Thread.State.BLOCKED, StopSuspendResume::enter);
                other = start("other", Thread.State.BLOCKED, StopSuspendResume::enter);
                ask(held, "suspend");
            }
            other.join();
            System.out.println("alive until resumed: " + held.isAlive());
            ask(held, "resume");
            held.join();
        }
    }

    public static void main(String[] args) throws Exception {
        if (Runtime.version().feature() >= 20) return;
        stopping();
        suspending();
    }
}
