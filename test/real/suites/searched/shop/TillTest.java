package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

// Only the tear-down checks the total, and the pool's threads are older than the tests.
class TillTest {
    static ExecutorService clerks;
    final AtomicInteger total = new AtomicInteger();

    @BeforeAll
    static void open() throws Exception {
        System.out.println("opening");
        clerks = Executors.newFixedThreadPool(2);
        for (int clerk = 0; clerk < 2; clerk++) clerks.submit(() -> {}).get();
    }

    @AfterAll
    static void close() {
        clerks.shutdown();
    }

    @AfterEach
    void count() {
        assertEquals(2, total.get());
    }

    void twice(Runnable sale) throws Exception {
        Future<?> first = clerks.submit(sale);
        clerks.submit(sale).get();
        first.get();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void adds(boolean atomically) throws Exception {
        twice(atomically ? total::incrementAndGet : () -> total.set(total.get() + 1));
    }

    @Test
    @Timeout(value = 300, unit = TimeUnit.MILLISECONDS)
    void looksAtTheClock() throws Exception {
        twice(() -> total.addAndGet(System.currentTimeMillis() > 0 ? 1 : 0));
    }
}
