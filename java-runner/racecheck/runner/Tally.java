package racecheck.runner;

import java.io.PrintStream;

/** Counts and prints results. Only the main thread uses it. */
final class Tally {
    /** A test may replace {@code System.out} and not put it back. */
    private final PrintStream out = System.out;

    private int passed;
    private int failed;
    private int skipped;

    void add(long passedTests, long skippedTests) {
        passed += passedTests;
        skipped += skippedTests;
    }

    void fail(String test, Throwable cause) {
        failed++;
        announce(test, cause);
        out.println("FAILED " + test);
        cause.printStackTrace(out);
    }

    /** racecheck replaces this method, so that a search hears of the failure. */
    private static void announce(String test, Throwable cause) {}

    boolean hasFailures() {
        return failed > 0;
    }

    void conclude() {
        if (passed + failed == 0) {
            throw new Refusal(
                    skipped == 0
                            ? "found no JUnit test to run: check the class path and the names"
                            : "every test was skipped, so nothing was checked");
        }
        out.println("Tests: " + passed + " passed, " + failed + " failed, " + skipped + " skipped.");
    }
}
