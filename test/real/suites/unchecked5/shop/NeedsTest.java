package shop;

import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** Each test is unchecked, but those whose names start with "checked". */
class NeedsTest {
    static final ExecutorService POOL = Executors.newSingleThreadExecutor();
    volatile boolean isDrawn;
    int hits;

    @BeforeAll
    static void startPool() throws Exception {
        POOL.submit(() -> {}).get();
    }

    @AfterAll
    static void stopPool() {
        POOL.shutdown();
    }

    @Test
    void draws() {
        Lacking.draw();
    }

    @Test
    void swallows() {
        assertThrows(Throwable.class, Lacking::draw);
    }

    @Test
    void awaitsPool() throws Exception {
        CountDownLatch done = new CountDownLatch(1);
        POOL.submit(() -> {
            Lacking.draw();
            done.countDown();
        });
        done.await();
    }

    @Test
    void pollsCommonPool() throws Exception {
        CompletableFuture.runAsync(Lacking::draw).thenRun(() -> isDrawn = true);
        while (!isDrawn) Thread.sleep(100);
    }

    @Test
    void initializes() {
        Lacking.Logo.show();
    }

    @Test
    void initializesAgain() {
        assertThrows(Throwable.class, () -> Lacking.Logo.show());
    }

    @Test
    void loadsLibrary() {
        Lacking.loadLibrary();
    }

    @Test
    void checkedWithFallback() {
        Lacking.hasLibrary();
    }

    @Test
    void checkedRace() throws Exception {
        Thread other = new Thread(() -> hits++);
        other.start();
        hits++;
        other.join();
    }

    @Nested
    class InSetUp {
        @BeforeEach
        void setUp() {
            Lacking.draw();
        }

        @Test
        void runs() {}
    }
}
