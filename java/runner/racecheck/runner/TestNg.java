package racecheck.runner;

import static racecheck.runner.Reflect.call;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs the classes that are written for TestNG, as one suite. */
final class TestNg {
    private static final String API = "org.testng.";

    private TestNg() {}

    static void run(List<Selection> selections, Tally tally) {
        // With its engine on the class path, the JUnit Platform has run them.
        if (Reflect.find(API + "TestNG") == null || Platform.hasEngine("testng")) return;
        Map<Class<?>, List<Selection>> classes = new LinkedHashMap<>();
        for (Selection each : selections) {
            if (!holdsTests(each.type())) continue;
            requireMethod(each);
            tally.found(each.type().getName());
            classes.computeIfAbsent(each.type(), type -> new ArrayList<>()).add(each);
        }
        while (!classes.isEmpty()) {
            Class<?> broken = runSuite(classes, tally);
            if (broken == null) return;
            classes.remove(broken);
        }
    }

    /**
     * TestNG makes an instance of every class before it runs a test, and gives up if one throws.
     * That class is counted as a failure and returned, so that the others can be run without it.
     */
    private static Class<?> runSuite(Map<Class<?>, List<Selection>> classes, Tally tally) {
        TestNgResults results = new TestNgResults(tally);
        Object testng = Reflect.create(Reflect.type(API + "TestNG"), false);
        call(testng, "setVerbose", 0);
        call(testng, "setXmlSuites", new ArrayList<>(List.of(suiteOf(classes))));
        results.listenTo(testng);
        try {
            call(testng, "run");
            return null;
        } catch (RuntimeException error) {
            Class<?> broken = results.hasBegun() ? null : throwerOf(error, classes);
            if (broken == null) throw error;
            tally.fail(broken.getName(), error);
            return broken;
        }
    }

    /** The test class whose code threw the error or a cause of it, or which a message names. */
    private static Class<?> throwerOf(Throwable error, Map<Class<?>, ?> classes) {
        List<String> mentioned = new ArrayList<>();
        for (Throwable each = error; each != null; each = each.getCause()) {
            mentioned.addAll(List.of(String.valueOf(each.getMessage()).split("\\.?(?:[\\s:]+|$)")));
            for (StackTraceElement frame : each.getStackTrace()) mentioned.add(frame.getClassName());
        }
        return classes.keySet().stream()
                .filter(type -> mentioned.contains(type.getName()))
                .findFirst()
                .orElse(null);
    }

    private static Object suiteOf(Map<Class<?>, List<Selection>> classes) {
        Object suite = Reflect.create(Reflect.type(API + "xml.XmlSuite"));
        Object test = Reflect.create(Reflect.type(API + "xml.XmlTest"), suite);
        List<Object> entries = new ArrayList<>();
        classes.forEach((type, selections) -> entries.add(entryOf(type, selections)));
        call(test, "setName", "racecheck");
        call(test, "setXmlClasses", entries);
        return suite;
    }

    private static Object entryOf(Class<?> type, List<Selection> selections) {
        Object entry = Reflect.create(Reflect.type(API + "xml.XmlClass"), type);
        if (selections.stream().anyMatch(each -> each.method() == null)) return entry;
        List<Object> methods = new ArrayList<>();
        for (Selection each : selections) {
            methods.add(Reflect.create(Reflect.type(API + "xml.XmlInclude"), each.method()));
        }
        call(entry, "setIncludedMethods", methods);
        return entry;
    }

    /** TestNG passes over a name that matches nothing. */
    private static void requireMethod(Selection selection) {
        if (selection.method() == null) return;
        boolean exists = ancestry(selection.type())
                .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
                .anyMatch(method -> method.getName().equals(selection.method()));
        if (!exists) throw new Refusal(selection.type().getName() + " has no test " + selection.method());
    }

    private static boolean holdsTests(Class<?> type) {
        if (Modifier.isAbstract(type.getModifiers())) return false;
        Stream<AnnotatedElement> declarations = ancestry(type)
                .flatMap(each -> Stream.of(new Class<?>[] {each}, each.getDeclaredMethods(), each.getConstructors()))
                .flatMap(Arrays::stream);
        return Stream.concat(declarations, Arrays.stream(type.getMethods())).anyMatch(TestNg::isMarked);
    }

    private static boolean isMarked(AnnotatedElement element) {
        return Reflect.annotation(element, API + "annotations.Test") != null
                || Reflect.annotation(element, API + "annotations.Factory") != null;
    }

    private static Stream<Class<?>> ancestry(Class<?> type) {
        return Stream.iterate(type, each -> each != null, Class::getSuperclass);
    }
}
