package racecheck.runner;

import static racecheck.runner.Reflect.call;
import static racecheck.runner.Reflect.callStatic;
import static racecheck.runner.Reflect.implement;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;

/**
 * Drives an engine without junit-platform-launcher, which build tools add by themselves, so that a
 * project's own class path seldom has it.
 */
final class BareEngine {
    private static final String API = "org.junit.platform.engine.";
    private static final String SETTINGS_FILE = "junit-platform.properties";

    private final Object settings = settings();
    /** What extensions keep for the whole run, innermost first. */
    private final List<Object> stores = new ArrayList<>();

    private BareEngine() {}

    static void run(Object engine, List<Object> selectors, PlatformResults results) {
        BareEngine driver = new BareEngine();
        Object id = callStatic(API + "UniqueId", "forEngine", call(engine, "getId"));
        Object root = call(engine, "discover", driver.discoveryRequest(selectors), id);
        call(root, "accept", implement(Reflect.type(API + "TestDescriptor$Visitor"), Map.of(
                "visit/1", args -> call(args[0], "prune"))));
        call(engine, "execute", driver.executionRequest(root, results));
        for (Object store : driver.stores) call(store, "close");
    }

    private Object discoveryRequest(List<Object> selectors) {
        return implement(Reflect.type(API + "EngineDiscoveryRequest"), Map.of(
                "getSelectorsByType/1", args -> selectors.stream().filter(((Class<?>) args[0])::isInstance).toList(),
                "getFiltersByType/1", args -> List.of(),
                "getConfigurationParameters/0", args -> settings,
                "getOutputDirectoryProvider/0", args -> outputFolders(Reflect.type(API + "reporting.OutputDirectoryProvider")),
                "getOutputDirectoryCreator/0", args -> outputFolders(Reflect.type(API + "OutputDirectoryCreator"))));
    }

    /** Each release's fullest factory takes more than the one before. Before 1.9 there is none. */
    private Object executionRequest(Object root, PlatformResults results) {
        Class<?> request = Reflect.type(API + "ExecutionRequest");
        Method factory = Arrays.stream(request.getMethods())
                .filter(method -> method.getName().equals("create"))
                .max(Comparator.comparingInt(Method::getParameterCount))
                .orElse(null);
        if (factory == null) {
            Object listener = results.listener(Reflect.type(API + "EngineExecutionListener"));
            return Reflect.create(request, root, listener, settings);
        }
        Object[] args = Arrays.stream(factory.getParameterTypes())
                .map(type -> switch (type.getSimpleName()) {
                    case "TestDescriptor" -> root;
                    case "EngineExecutionListener" -> results.listener(type);
                    case "ConfigurationParameters" -> settings;
                    case "OutputDirectoryProvider", "OutputDirectoryCreator" -> outputFolders(type);
                    case "NamespacedHierarchicalStore" -> store(type, store(type, null));
                    case "CancellationToken" -> callStatic(type.getName(), "disabled");
                    default -> throw needsLauncher();
                })
                .toArray();
        return callStatic(API + "ExecutionRequest", "create", args);
    }

    private Object store(Class<?> type, Object parent) {
        Object closing = callStatic(type.getName() + "$CloseAction", "closeAutoCloseables");
        stores.add(0, Reflect.create(type, parent, closing));
        return stores.get(0);
    }

    /** For the files that tests publish. */
    private static Object outputFolders(Class<?> type) {
        Path root = Path.of(".racecheck", "junit");
        return implement(type, Map.of(
                "getRootDirectory/0", args -> root,
                "createOutputDirectory/1", args -> newFolderIn(root)));
    }

    private static Path newFolderIn(Path root) {
        try {
            return Files.createTempDirectory(Files.createDirectories(root), "test-");
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    /** System properties override the file. The copy takes no lock when tests read it. */
    private static Object settings() {
        Properties merged = new Properties();
        try (InputStream file = ClassLoader.getSystemResourceAsStream(SETTINGS_FILE)) {
            if (file != null) merged.load(file);
        } catch (IOException error) {
            throw new Refusal("cannot read " + SETTINGS_FILE + ": " + error);
        }
        merged.putAll(System.getProperties());
        Map<Object, Object> values = Map.copyOf(merged);
        return implement(Reflect.type(API + "ConfigurationParameters"), Map.of(
                "get/1", args -> Optional.ofNullable(values.get(args[0])),
                "getBoolean/1", args -> Optional.ofNullable((String) values.get(args[0])).map(Boolean::valueOf),
                "size/0", args -> values.size(),
                "keySet/0", args -> values.keySet()));
    }

    private static Refusal needsLauncher() {
        return new Refusal("this version of JUnit needs junit-platform-launcher: add it to the class path");
    }
}
