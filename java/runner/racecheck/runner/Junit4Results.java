package racecheck.runner;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.runner.Description;
import org.junit.runner.notification.Failure;
import org.junit.runner.notification.RunListener;

/** Hands JUnit 4's results to the tally. Without the annotation, JUnit would call it under a lock. */
@RunListener.ThreadSafe
final class Junit4Results extends RunListener {
    /** JUnit says that a name matched nothing by a failure of this class. */
    private static final String FILTER = "(org.junit.runner.manipulation.Filter)";

    /** How a running test stands. It can fail more than once, as in its body and its tear-down. */
    private static final class Outcome {
        Throwable failure;
        boolean isSkipped;
    }

    private final Tally tally;
    private final Map<Description, Outcome> running = new ConcurrentHashMap<>();

    private Junit4Results(Tally tally) {
        this.tally = tally;
    }

    /** The result is an {@code Object}, so that its caller loads without JUnit 4. */
    static Object listener(Tally tally) {
        return new Junit4Results(tally);
    }

    @Override
    public void testStarted(Description test) {
        running.put(test, new Outcome());
    }

    /** A class that fails to set up has a failure, and no test that runs. */
    @Override
    public void testFailure(Failure failure) {
        Outcome outcome = running.get(failure.getDescription());
        Throwable exception = failure.getException();
        if (outcome == null) tally.fail(failure.getDescription().getDisplayName(), exception);
        else if (outcome.failure == null) outcome.failure = exception;
        else if (outcome.failure != exception) outcome.failure.addSuppressed(exception);
    }

    @Override
    public void testAssumptionFailure(Failure failure) {
        Outcome outcome = running.get(failure.getDescription());
        if (outcome == null) tally.skip(failure.getDescription().getDisplayName());
        else outcome.isSkipped = true;
    }

    @Override
    public void testIgnored(Description test) {
        tally.skip(test.getDisplayName());
    }

    @Override
    public void testFinished(Description test) {
        Outcome outcome = running.remove(test);
        if (test.getDisplayName().endsWith(FILTER)) return;
        if (outcome != null && outcome.failure != null) tally.fail(test.getDisplayName(), outcome.failure);
        else if (outcome != null && outcome.isSkipped) tally.skip(test.getDisplayName());
        else tally.pass(test.getDisplayName());
    }
}
