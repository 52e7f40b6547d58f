package racecheck.runner;

import static racecheck.runner.Reflect.call;
import static racecheck.runner.Reflect.callStatic;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;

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
            Object core = Reflect.create(Reflect.type(CORE));
            count(call(core, "run", requestFor(selection)), tally);
        }
    }

    private static Object requestFor(Selection selection) {
        return selection.method() == null
                ? callStatic(REQUEST, "aClass", selection.type())
                : callStatic(REQUEST, "method", selection.type(), selection.method());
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
