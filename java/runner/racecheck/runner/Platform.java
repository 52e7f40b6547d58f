package racecheck.runner;

import static racecheck.runner.Reflect.arrayOf;
import static racecheck.runner.Reflect.call;
import static racecheck.runner.Reflect.callStatic;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;

/** Runs tests on the engines of the JUnit Platform, such as Jupiter. */
final class Platform {
    private static final String ENGINE = "org.junit.platform.engine.TestEngine";
    private static final String SELECTORS = "org.junit.platform.engine.discovery.DiscoverySelectors";
    private static final String LAUNCHER = "org.junit.platform.launcher.";
    /** {@link Junit4} has run its tests. */
    private static final String VINTAGE = "junit-vintage";

    private Platform() {}

    static void run(List<Selection> selections, Tally tally) {
        List<Object> engines = engines();
        if (engines.isEmpty()) return;
        List<Object> selectors = new ArrayList<>();
        for (Selection selection : selections) selectors.addAll(selectorsOf(selection));
        PlatformResults results = new PlatformResults(tally);
        if (Reflect.find(LAUNCHER + "Launcher") != null) launch(selectors, results);
        else for (Object engine : engines) BareEngine.run(engine, selectors, results);
    }

    static boolean hasEngine(String id) {
        return engines().stream().anyMatch(engine -> call(engine, "getId").equals(id));
    }

    private static List<Object> engines() {
        List<Object> engines = new ArrayList<>();
        if (Reflect.find(ENGINE) == null) return engines;
        for (Object engine : ServiceLoader.load(Reflect.type(ENGINE))) {
            if (!call(engine, "getId").equals(VINTAGE)) engines.add(engine);
        }
        return engines;
    }

    private static List<Object> selectorsOf(Selection selection) {
        Class<?> type = selection.type();
        if (selection.method() == null) return List.of(callStatic(SELECTORS, "selectClass", type));
        List<Method> methods = new ArrayList<>(List.of(type.getMethods()));
        for (Class<?> each = type; each != null; each = each.getSuperclass()) {
            methods.addAll(List.of(each.getDeclaredMethods()));
        }
        List<Object> selectors = methods.stream()
                .filter(method -> nameOf(method).equals(selection.method()))
                .map(method -> callStatic(SELECTORS, "selectMethod", type, method))
                .toList();
        if (!selectors.isEmpty()) return selectors;
        throw new Refusal(type.getName() + " has no method " + selection.method());
    }

    /** Spock's compiler renames a feature's method, and keeps the name that the user wrote beside it. */
    private static String nameOf(Method method) {
        if (!method.getName().startsWith("$spock_feature")) return method.getName();
        Object feature = Reflect.annotation(method, "org.spockframework.runtime.model.FeatureMetadata");
        return feature == null ? method.getName() : (String) call(feature, "name");
    }

    private static void launch(List<Object> selectors, PlatformResults results) {
        Object filter = callStatic(LAUNCHER + "EngineFilter", "excludeEngines", List.of(VINTAGE));
        Object builder = callStatic(LAUNCHER + "core.LauncherDiscoveryRequestBuilder", "request");
        call(builder, "selectors", selectors);
        call(builder, "filters", arrayOf("org.junit.platform.engine.Filter", filter));
        String listenerType = LAUNCHER + "TestExecutionListener";
        Object listeners = arrayOf(listenerType, results.listener(Reflect.type(listenerType)));
        Object launcher = callStatic(LAUNCHER + "core.LauncherFactory", "create");
        call(launcher, "execute", call(builder, "build"), listeners);
    }
}
