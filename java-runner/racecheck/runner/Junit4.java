package racecheck.runner;

import static racecheck.runner.Reflect.call;
import static racecheck.runner.Reflect.callStatic;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Runs the classes that are written for JUnit 4, or for JUnit 3, with JUnit 4's own core. */
final class Junit4 {
    private static final String CORE = "org.junit.runner.JUnitCore";
    private static final String REQUEST = "org.junit.runner.Request";
    private static final String RUN_WITH = "org.junit.runner.RunWith";

    private Junit4() {}

    static void run(List<Selection> selections, Tally tally) {
        if (Reflect.find(CORE) == null) return;
        for (Selection selection : selections) {
            if (!holdsTests(selection.type()) || isRunByOuterClass(selection, selections)) continue;
            Object result = runRequest(requestFor(selection.type(), selection.method()));
            if (selection.method() != null && matchedNothing(result)) runVariants(selection, tally);
            else count(result, tally);
        }
    }

    private static Object runRequest(Object request) {
        return call(Reflect.create(Reflect.type(CORE)), "run", request);
    }

    private static Object requestFor(Class<?> type, String method) {
        return method == null ? callStatic(REQUEST, "aClass", type) : callStatic(REQUEST, "method", type, method);
    }

    /** JUnit tells of that as of a test that failed. */
    private static boolean matchedNothing(Object result) {
        List<?> failures = (List<?>) call(result, "getFailures");
        return failures.size() == 1
                && String.valueOf(call(failures.get(0), "getMessage")).startsWith("No tests found matching");
    }

    /** A parameterized test is known to JUnit as {@code adds[0]}, {@code adds[1]} and so on. */
    private static void runVariants(Selection selection, Tally tally) {
        Class<?> type = selection.type();
        List<String> variants = testNames(call(call(requestFor(type, null), "getRunner"), "getDescription"))
                .filter(name -> name.startsWith(selection.method() + "["))
                .distinct()
                .toList();
        if (variants.isEmpty()) throw new Refusal(type.getName() + " has no test " + selection.method());
        for (String name : variants) count(runRequest(requestFor(type, name)), tally);
    }

    private static Stream<String> testNames(Object description) {
        List<?> children = (List<?>) call(description, "getChildren");
        if (children.isEmpty()) return Stream.ofNullable((String) call(description, "getMethodName"));
        return children.stream().flatMap(Junit4::testNames);
    }

    private static void count(Object result, Tally tally) {
        List<?> failures = (List<?>) call(result, "getFailures");
        for (Object failure : failures) {
            tally.fail((String) call(failure, "getTestHeader"), (Throwable) call(failure, "getException"));
        }
        int unmet = unmetAssumptions(result);
        // A class that fails to set up has a failure and no test that ran.
        int passed = Math.max(0, (int) call(result, "getRunCount") - failures.size() - unmet);
        tally.add(passed, (int) call(result, "getIgnoreCount") + unmet);
    }

    /** Before 4.13, JUnit counts such a test as passed. */
    private static int unmetAssumptions(Object result) {
        String getter = "getAssumptionFailureCount";
        boolean isCounted =
                Arrays.stream(result.getClass().getMethods()).anyMatch(m -> m.getName().equals(getter));
        return isCounted ? (int) call(result, getter) : 0;
    }

    private static boolean holdsTests(Class<?> type) {
        if (Modifier.isAbstract(type.getModifiers())) return false;
        if (has(type, RUN_WITH)) return true;
        boolean isJunit3 = Reflect.type("junit.framework.TestCase").isAssignableFrom(type);
        for (Class<?> each = type; each != null; each = each.getSuperclass()) {
            for (Method method : each.getDeclaredMethods()) {
                if (isJunit3 ? method.getName().startsWith("test") : has(method, "org.junit.Test")) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Such as by the runner {@code Enclosed}. */
    private static boolean isRunByOuterClass(Selection selection, List<Selection> selections) {
        Class<?> outer = selection.type().getDeclaringClass();
        return outer != null
                && !Modifier.isAbstract(outer.getModifiers())
                && Arrays.stream(outer.getAnnotations())
                        .filter(each -> each.annotationType().getName().equals(RUN_WITH))
                        .map(each -> (Class<?>) call(each, "value"))
                        .anyMatch(runner -> runner.getName().equals("org.junit.experimental.runners.Enclosed"))
                && selections.contains(new Selection(outer, null));
    }

    private static boolean has(AnnotatedElement element, String annotation) {
        return Arrays.stream(element.getAnnotations())
                .anyMatch(each -> each.annotationType().getName().equals(annotation));
    }
}
