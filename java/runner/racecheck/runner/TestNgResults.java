package racecheck.runner;

import static racecheck.runner.Reflect.action;
import static racecheck.runner.Reflect.call;

import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** Hands TestNG's results to the tally. */
final class TestNgResults {
    private final Tally tally;
    private volatile boolean hasBegun;

    TestNgResults(Tally tally) {
        this.tally = tally;
    }

    boolean hasBegun() {
        return hasBegun;
    }

    void listenTo(Object testng) {
        Function<Object[], Object> passed = ending(result -> tally.pass(nameOf(result)));
        Object listener = Reflect.implement(Reflect.type("org.testng.ITestListener"), Map.of(
                "onStart/1", action(args -> hasBegun = true),
                "onTestStart/1", action(args -> Tally.begin(nameOf(args[0]))),
                "onTestSuccess/1", passed,
                "onTestFailedButWithinSuccessPercentage/1", passed,
                "onTestFailure/1", ending(this::failed),
                "onTestSkipped/1", ending(this::skipped)));
        call(testng, "addListener", listener);
        call(testng, "addListener", Reflect.implement(Reflect.type("org.testng.IConfigurationListener"), Map.of(
                "onConfigurationFailure/1", action(args -> failed(args[0])))));
    }

    private static Function<Object[], Object> ending(Consumer<Object> count) {
        return action(args -> {
            count.accept(args[0]);
            Tally.end();
        });
    }

    private void failed(Object result) {
        Throwable cause = (Throwable) call(result, "getThrowable");
        tally.fail(nameOf(result), cause == null ? new AssertionError("no cause was given") : cause);
    }

    private void skipped(Object result) {
        Object cause = call(result, "getThrowable");
        boolean isDeliberate = Reflect.type("org.testng.SkipException").isInstance(cause);
        tally.skip(nameOf(result), isDeliberate ? null : (Throwable) cause);
    }

    private static String nameOf(Object result) {
        return call(call(result, "getTestClass"), "getName") + "#" + call(call(result, "getMethod"), "getMethodName");
    }
}
