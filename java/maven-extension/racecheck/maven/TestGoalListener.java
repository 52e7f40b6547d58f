package racecheck.maven;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import org.apache.maven.execution.MojoExecutionEvent;
import org.apache.maven.execution.MojoExecutionListener;

/**
 * Steps in after Maven has configured a goal of Surefire or Failsafe, and before the goal runs. So
 * it overrules the POM, which a property on the command line cannot.
 */
public final class TestGoalListener implements MojoExecutionListener {
    /** By mojo. With {@code -T}, several run at once. */
    private final Map<Object, TestGoal> running = Collections.synchronizedMap(new IdentityHashMap<>());

    @Override
    public void beforeMojoExecution(MojoExecutionEvent event) {
        MavenModule module = new MavenModule(Reflect.call(event, "getProject"));
        String task = taskName(Reflect.call(event, "getExecution"), module);
        if (task == null) return;
        Object mojo = Reflect.call(event, "getMojo");
        boolean isSkipped = Reflect.call(mojo, "isSkipExecution");
        if (!isSkipped) running.put(mojo, new TestGoal(task, mojo));
        else if (module.hasTestSources()) Journal.testsSkipped(task);
    }

    @Override
    public void afterMojoExecutionSuccess(MojoExecutionEvent event) {
        ended(event);
    }

    @Override
    public void afterExecutionFailure(MojoExecutionEvent event) {
        ended(event);
    }

    private void ended(MojoExecutionEvent event) {
        Object mojo = Reflect.call(event, "getMojo");
        TestGoal goal = running.remove(mojo);
        if (goal != null) goal.recordResults();
    }

    /** Returns null for any other goal. */
    private static String taskName(Object execution, MavenModule module) {
        String goal = Reflect.call(execution, "getArtifactId") + ":" + Reflect.call(execution, "getGoal");
        if (goal.equals("maven-surefire-plugin:test")) return module.name();
        if (goal.equals("maven-failsafe-plugin:integration-test")) return module.name() + " (Failsafe)";
        return null;
    }
}
