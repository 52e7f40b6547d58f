package racecheck.runner;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Counts results, and prints each failure as it comes. Tests that run in parallel share it, so
 * racecheck runs it and the listeners as housekeeping, whose synchronization orders nothing.
 */
final class Tally {
    /** A test may replace {@code System.out} and not put it back. */
    private final PrintStream out = System.out;

    private final Set<String> classesWithTests = ConcurrentHashMap.newKeySet();

    void found(String className) {
        classesWithTests.add(className);
    }

    void pass(String test) {
        if (isChecked(test, null)) countPassed();
    }

    void skip(String test) {
        skip(test, null);
    }

    /** The cause is a failure that kept the test from running, such as that of its data provider. */
    void skip(String test, Throwable cause) {
        if (isChecked(test, cause)) countSkipped();
    }

    void fail(String test, Throwable cause) {
        fail(test, test, cause);
    }

    /** A search makes the id of its finding from {@code stableName}, so baselines depend on that. */
    void fail(String test, String stableName, Throwable cause) {
        if (!isChecked(test, cause)) return;
        countFailed(stableName, cause);
        StringWriter trace = new StringWriter();
        cause.printStackTrace(new PrintWriter(trace));
        out.print("FAILED " + test + System.lineSeparator() + trace);
    }

    boolean hasFailures() {
        return failed() > 0;
    }

    void conclude(List<Selection> selections) {
        if (passed() + failed() > 0 || hasUnchecked()) out.println(takeCountsLine());
        for (Selection each : selections) {
            if (each.isNamed() && !hasTests(each.type().getName())) throw noTestsIn(each);
        }
        if (passed() + failed() > 0 || hasUnchecked()) return;
        throw new Refusal(
                skipped() == 0
                        ? "found no JUnit test or TestNG test to run: check the class path and the names"
                        : "every test was skipped, so nothing was checked");
    }

    private static Refusal noTestsIn(Selection selection) {
        String method = selection.method() == null ? "" : "#" + selection.method();
        return new Refusal("found no JUnit test or TestNG test in " + selection.type().getName() + method);
    }

    private boolean hasTests(String className) {
        return classesWithTests.stream().anyMatch(each -> each.equals(className) || each.startsWith(className + "$"));
    }

    /** A test that is not checked counts as skipped, however it ended. */
    private boolean isChecked(String test, Throwable cause) {
        String reason = obstacle(test, cause);
        if (reason == null) return true;
        countSkipped();
        out.println("NOT CHECKED " + test + ": " + reason);
        return false;
    }

    /** For a framework whose tests racecheck does not see begin and end by itself. */
    static native void begin(String test);

    static native void end();

    /** What the test that this thread is ending needs and racecheck lacks, or null. */
    private static native String obstacle(String test, Throwable cause);

    private static native void countPassed();

    private static native void countSkipped();

    /** A search hears of the failure too. */
    private static native void countFailed(String test, Throwable cause);

    private static native int passed();

    private static native int failed();

    private static native int skipped();

    private static native boolean hasUnchecked();

    /** Unless this is called, racecheck prints the line itself when the run ends. */
    private static native String takeCountsLine();
}
