package shop;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The tests race with each other, if they run in parallel. */
@Execution(ExecutionMode.CONCURRENT)
class SideBySide {
    private static int runs;

    @Test
    void one() throws Exception {
        Thread.sleep(1000);
        runs++;
    }

    @Test
    void two() throws Exception {
        Thread.sleep(2000);
        runs++;
    }
}
