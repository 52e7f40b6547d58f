import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** What the tests of `junit.ts` do. It wraps each public method in a test for either tool. */
public class Bodies {
    public static void lostUpdate() throws InterruptedException {
        AtomicInteger visits = new AtomicInteger();
        Runnable visit = () -> visits.set(visits.get() + 1);
        inParallel(visit, visit);
        assertEquals(2, visits.get());
    }

    public static void openedTwice() throws InterruptedException {
        Map<String, Integer> connections = new ConcurrentHashMap<>();
        AtomicInteger opened = new AtomicInteger();
        Runnable connect = () -> {
            if (connections.get("db") == null) connections.put("db", opened.incrementAndGet());
        };
        inParallel(connect, connect);
        assertEquals(1, opened.get());
    }

    public static void oppositeLocks() throws InterruptedException {
        Object ledger = new Object(), journal = new Object();
        inParallel(() -> lockBoth(ledger, journal), () -> lockBoth(journal, ledger));
    }

    public static void narrowWindow() throws InterruptedException {
        AtomicInteger progress = new AtomicInteger();
        AtomicBoolean sawStep = new AtomicBoolean();
        inParallel(() -> {
            for (int step = 1; step <= 16; step++) progress.set(step);
        }, () -> sawStep.set(progress.get() == 11 && progress.get() == 12));
        assertFalse(sawStep.get());
    }

    public static void oddOneInCrowd() throws InterruptedException {
        AtomicInteger width = new AtomicInteger(), height = new AtomicInteger();
        AtomicBoolean sawHalf = new AtomicBoolean();
        Runnable[] jobs = new Runnable[21];
        Arrays.fill(jobs, (Runnable) () -> {
            width.set(4);
            height.set(3);
        });
        jobs[20] = () -> sawHalf.set(width.get() != 0 && height.get() == 0);
        inParallel(jobs);
        assertFalse(sawHalf.get());
    }

    public static void clean() throws InterruptedException {
        AtomicInteger visits = new AtomicInteger();
        inParallel(visits::incrementAndGet, visits::incrementAndGet);
        assertEquals(2, visits.get());
    }

    private static void lockBoth(Object first, Object second) {
        synchronized (first) {
            synchronized (second) {}
        }
    }

    private static void inParallel(Runnable... jobs) throws InterruptedException {
        Thread[] threads = new Thread[jobs.length];
        for (int i = 0; i < jobs.length; i++) {
            threads[i] = new Thread(jobs[i]);
            threads[i].start();
        }
        for (Thread thread : threads) thread.join();
    }
}
