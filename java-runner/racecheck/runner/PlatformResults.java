package racecheck.runner;

import static racecheck.runner.Reflect.call;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Collects results from an engine's threads. A shared list would order tests that run in parallel,
 * and hide their races. So each thread has its own, and shares it once, before its first test.
 */
final class PlatformResults {
    /** The result is null for what was skipped. */
    private record Event(Object test, Object result) {}

    private final Queue<List<Event>> lists = new ConcurrentLinkedQueue<>();
    private final ThreadLocal<List<Event>> own = ThreadLocal.withInitial(() -> {
        List<Event> list = new ArrayList<>();
        lists.add(list);
        return list;
    });

    /** The launcher's listener and an engine's have the same methods, on different types. */
    Object listener(Class<?> type) {
        return Reflect.implement(type, Map.of(
                "executionStarted/1", args -> own.get(),
                "executionSkipped/2", args -> own.get().add(new Event(args[0], null)),
                "executionFinished/2", args -> own.get().add(new Event(args[0], args[1]))));
    }

    /** Called once the engines have waited for their tests. */
    void addTo(Tally tally) {
        for (List<Event> list : lists) {
            for (Event event : list) count(event, tally);
        }
    }

    private static void count(Event event, Tally tally) {
        String status = event.result() == null ? "ABORTED" : call(event.result(), "getStatus").toString();
        switch (status) {
            case "SUCCESSFUL" -> tally.add((boolean) call(event.test(), "isTest") ? 1 : 0, 0);
            case "ABORTED" -> tally.add(0, 1);
            default -> tally.fail(nameOf(event.test()), causeOf(event.result()));
        }
    }

    private static Throwable causeOf(Object result) {
        Optional<?> cause = (Optional<?>) call(result, "getThrowable");
        return cause.isPresent() ? (Throwable) cause.get() : new AssertionError("no cause was given");
    }

    private static String nameOf(Object test) {
        String name = (String) call(test, "getDisplayName");
        Object source = ((Optional<?>) call(test, "getSource")).orElse(null);
        if (source == null || !source.getClass().getSimpleName().equals("MethodSource")) return name;
        String method = (String) call(source, "getMethodName");
        String label = name.startsWith(method + "(") ? "" : " " + name;
        return call(source, "getClassName") + "#" + method + label;
    }
}
