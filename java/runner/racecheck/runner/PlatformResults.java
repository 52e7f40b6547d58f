package racecheck.runner;

import static racecheck.runner.Reflect.call;

import java.util.Map;
import java.util.Optional;

/** Hands the results of the JUnit Platform's engines to the tally. */
final class PlatformResults {
    private final Tally tally;

    PlatformResults(Tally tally) {
        this.tally = tally;
    }

    /** The launcher's listener and an engine's have the same methods, on different types. */
    Object listener(Class<?> type) {
        return Reflect.implement(type, Map.of(
                "executionStarted/1", Reflect.action(args -> noteClass(args[0])),
                "executionSkipped/2", Reflect.action(args -> skipped(args[0])),
                "executionFinished/2", Reflect.action(args -> finished(args[0], args[1]))));
    }

    private void noteClass(Object test) {
        Object source = sourceOf(test, "ClassSource");
        if (source != null) tally.found((String) call(source, "getClassName"));
    }

    private void skipped(Object test) {
        noteClass(test);
        tally.skip(nameOf(test));
    }

    private void finished(Object test, Object result) {
        switch (call(result, "getStatus").toString()) {
            case "SUCCESSFUL" -> {
                if ((boolean) call(test, "isTest")) tally.pass(nameOf(test));
            }
            case "ABORTED" -> tally.skip(nameOf(test));
            default -> tally.fail(nameOf(test), stableNameOf(test), causeOf(result));
        }
    }

    /** Null if it has no source of this kind. */
    private static Object sourceOf(Object test, String kind) {
        Object source = ((Optional<?>) call(test, "getSource")).orElse(null);
        return source != null && source.getClass().getSimpleName().equals(kind) ? source : null;
    }

    private static Throwable causeOf(Object result) {
        Optional<?> cause = (Optional<?>) call(result, "getThrowable");
        return cause.isPresent() ? (Throwable) cause.get() : new AssertionError("no cause was given");
    }

    /** A title alone does not say which class to look in. */
    private static String nameOf(Object test) {
        Object source = sourceOf(test, "ClassSource");
        // Spock's title for a feature is its method's name, and is not said twice.
        if (source == null) return stableNameOf(test).replaceFirst("#(.+) \\1$", "#$1");
        String title = (boolean) call(test, "isTest") ? "#" + call(test, "getDisplayName") : "";
        return call(source, "getClassName") + title;
    }

    private static String stableNameOf(Object test) {
        String name = (String) call(test, "getDisplayName");
        Object source = sourceOf(test, "MethodSource");
        if (source == null) return name;
        String method = (String) call(source, "getMethodName");
        String label = name.startsWith(method + "(") ? "" : " " + name;
        return call(source, "getClassName") + "#" + method + label;
    }
}
