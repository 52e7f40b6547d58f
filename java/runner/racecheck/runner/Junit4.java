package racecheck.runner;

import static racecheck.runner.Reflect.call;
import static racecheck.runner.Reflect.callStatic;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the classes that are written for JUnit 4, or for JUnit 3, with JUnit 4's own core. */
final class Junit4 {
    private static final String CORE = "org.junit.runner.JUnitCore";
    private static final String REQUEST = "org.junit.runner.Request";
    private static final String RUN_WITH = "org.junit.runner.RunWith";
    /** A property that names the classes which the other shards and jobs run. */
    private static final String ELSEWHERE = "racecheck.runner.elsewhere";

    private Junit4() {}

    static void run(List<Selection> selections, Tally tally) {
        if (Reflect.find(CORE) == null) return;
        for (Selection selection : selections) {
            if (!isToRun(selection, selections)) continue;
            tally.found(selection.type().getName());
            Object result = runRequest(requestFor(selection.type(), selection.method()), tally);
            if (selection.method() != null && matchedNothing(result)) runVariants(selection, tally);
        }
    }

    private static boolean isToRun(Selection selection, List<Selection> selections) {
        if (holdsTests(selection.type())) return !isRunByOuterClass(selection, selections);
        return hasSuiteMethod(selection.type()) && (selection.isNamed() || !onlyListsOthers(selection, selections));
    }

    private static Object runRequest(Object request, Tally tally) {
        Object core = Reflect.create(Reflect.type(CORE));
        call(core, "addListener", Junit4Results.listener(tally));
        return call(core, "run", request);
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
        List<String> variants = leaves(descriptionOf(type))
                .map(test -> (String) call(test, "getMethodName"))
                .filter(name -> name != null && name.startsWith(selection.method() + "["))
                .distinct()
                .toList();
        if (variants.isEmpty()) throw new Refusal(type.getName() + " has no test " + selection.method());
        for (String name : variants) runRequest(requestFor(type, name), tally);
    }

    private static Object descriptionOf(Class<?> type) {
        return call(call(requestFor(type, null), "getRunner"), "getDescription");
    }

    private static Stream<Object> leaves(Object description) {
        List<?> children = (List<?>) call(description, "getChildren");
        return children.isEmpty() ? Stream.of(description) : children.stream().flatMap(Junit4::leaves);
    }

    private static boolean hasSuiteMethod(Class<?> type) {
        for (Method method : type.getMethods()) {
            boolean isSuite = method.getName().equals("suite") && method.getParameterCount() == 0;
            if (isSuite && Modifier.isStatic(method.getModifiers())) {
                return Reflect.type("junit.framework.Test").isAssignableFrom(method.getReturnType());
            }
        }
        return false;
    }

    /** As a class like {@code AllTests} does, whose tests would then run twice. */
    private static boolean onlyListsOthers(Selection suite, List<Selection> selections) {
        Set<String> others = selections.stream()
                .filter(each -> each.method() == null && holdsTests(each.type()))
                .map(each -> each.type().getName())
                .collect(Collectors.toSet());
        String elsewhere = System.getProperty(ELSEWHERE);
        if (elsewhere != null) others.addAll(List.of(elsewhere.split(",")));
        return consistsOf(others, descriptionOf(suite.type()));
    }

    /** The suite of a whole class has the name of that class. */
    private static boolean consistsOf(Set<String> classNames, Object description) {
        if (classNames.contains((String) call(description, "getDisplayName"))) return true;
        List<?> children = (List<?>) call(description, "getChildren");
        return !children.isEmpty() && children.stream().allMatch(child -> consistsOf(classNames, child));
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
                && selections.stream().anyMatch(each -> each.type() == outer && each.method() == null)
                && !selection.isNamed();
    }

    private static boolean has(AnnotatedElement element, String annotation) {
        return Reflect.annotation(element, annotation) != null;
    }
}
