package racecheck.maven;

import java.util.List;
import org.apache.maven.eventspy.EventSpy;

/** Records how the build ended, which {@code --fail-never} keeps out of Maven's exit status. */
public final class BuildListener implements EventSpy {
    @Override
    public void init(Context context) {}

    @Override
    public void onEvent(Object event) {
        if (!event.getClass().getName().endsWith("MavenExecutionResult")) return;
        List<?> projects = Reflect.call(event, "getTopologicallySortedProjects");
        for (Object project : projects) {
            MavenModule module = new MavenModule(project);
            if (module.hasTestSources()) Journal.testsDue(module.name());
        }
        boolean hasFailed = Reflect.call(event, "hasExceptions");
        Journal.buildEnded(!hasFailed);
    }

    @Override
    public void close() {}
}
