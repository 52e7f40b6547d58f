package racecheck.runner;

import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;

/**
 * The program behind {@code racecheck test}. It reaches the test frameworks by reflection, so that
 * it fits the user's versions and builds without any. Its native methods are racecheck's.
 *
 * <p>The arguments are {@link Selection}s.
 */
public final class TestMain {
    private static final long GRACE_MILLIS = 100;

    private TestMain() {}

    public static void main(String[] args) throws InterruptedException {
        begin();
        Tally tally = new Tally();
        String reason = null;
        try {
            run(List.of(args), tally);
        } catch (Refusal refusal) {
            reason = refusal.getMessage();
        } catch (RuntimeException | LinkageError | ServiceConfigurationError error) {
            error.printStackTrace();
            reason = "the test framework could not run the tests: " + error;
        }
        // A thread that the last test did not wait for has yet to make its accesses.
        Thread.sleep(GRACE_MILLIS);
        end(reason);
        System.exit(tally.hasFailures() ? 1 : 0);
    }

    /** racecheck refuses an exit that comes between this and {@link #end}. */
    private static native void begin();

    /** A reason why tests could not run ends the run as an error. */
    private static native void end(String reason);

    private static void run(List<String> words, Tally tally) {
        List<Selection> selections = new ArrayList<>();
        for (String word : words) Selection.load(word).ifPresent(selections::add);
        Junit4.run(selections, tally);
        Platform.run(selections, tally);
        TestNg.run(selections, tally);
        tally.conclude(selections);
    }
}
