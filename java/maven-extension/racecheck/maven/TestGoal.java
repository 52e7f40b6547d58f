package racecheck.maven;

import java.io.File;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;

/** One run of Surefire or Failsafe. Each parameter of a goal is the mojo's field of the same name. */
final class TestGoal {
    private static final String LAUNCHER = System.getenv("RACECHECK_LAUNCHER");
    private static final String[] PASSED_ON = {"RACECHECK_GROUP", "RACECHECK_NODE"};

    private final String task;
    private final Object mojo;
    private final TestReports reports;

    /** Sets the goal up to run its tests under racecheck. */
    TestGoal(String task, Object mojo) {
        this.task = task;
        this.mojo = mojo;
        Reflect.set(mojo, "environmentVariables", forkEnvironment());
        Reflect.set(mojo, "jvm", LAUNCHER);
        requireFork();
        requireXmlReports();
        reports = new TestReports(Reflect.call(mojo, "getReportsDirectory"));
    }

    void recordResults() {
        reports.readNew();
        Journal.testsRan(task, reports.run(), reports.failed());
    }

    private Map<String, String> forkEnvironment() {
        Map<String, String> configured = Reflect.get(mojo, "environmentVariables");
        Map<String, String> variables = configured == null ? new HashMap<>() : new HashMap<>(configured);
        for (String name : PASSED_ON) variables.put(name, System.getenv(name));
        variables.put("RACECHECK_TASK", task);
        variables.put("RACECHECK_JAVA", intendedJava());
        return variables;
    }

    /** The java that would have run the tests, in Surefire's own order: jvm, toolchain, Maven's. */
    private String intendedJava() {
        String configured = Reflect.get(mojo, "jvm");
        if (configured != null && !configured.isEmpty()) return new File(configured).getAbsolutePath();
        String ofToolchain = toolchainJava();
        return ofToolchain != null ? ofToolchain : System.getProperty("java.home") + "/bin/java";
    }

    private String toolchainJava() {
        Object toolchain = Reflect.call(mojo, "getToolchain");
        if (toolchain == null) return null;
        try {
            Method findTool = toolchain.getClass().getMethod("findTool", String.class);
            // Maven 4 wraps a toolchain in a class that is not public.
            findTool.setAccessible(true);
            return (String) findTool.invoke(toolchain, "java");
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("racecheck cannot find the java of " + toolchain, e);
        }
    }

    /** Tests that ran in Maven's own JVM would go unchecked. */
    private void requireFork() {
        String count = Reflect.get(mojo, "forkCount");
        if (count != null && count.trim().matches("[0.]+C?")) Reflect.set(mojo, "forkCount", "1");
        String mode = Reflect.get(mojo, "forkMode");
        if ("never".equalsIgnoreCase(mode) || "none".equalsIgnoreCase(mode)) Reflect.set(mojo, "forkMode", "once");
    }

    /** They are the only word of failed tests where the build ignores those. */
    private void requireXmlReports() {
        Reflect.set(mojo, "disableXmlReport", false);
        Object reporter = Reflect.get(mojo, "statelessTestsetReporter");
        if (reporter != null) Reflect.set(reporter, "disable", false);
    }
}
