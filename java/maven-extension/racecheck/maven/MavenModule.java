package racecheck.maven;

import java.io.File;
import java.util.ArrayList;
import java.util.List;

/** One project of the reactor. */
final class MavenModule {
    /** The plugins of these languages need not register their folders with the project. */
    private static final String[] OTHER_TEST_FOLDERS = {"src/test/kotlin", "src/test/groovy", "src/test/scala"};

    private final Object project;

    MavenModule(Object project) {
        this.project = project;
    }

    /** As {@code -pl} takes it. */
    String name() {
        return Reflect.call(project, "getGroupId") + ":" + Reflect.call(project, "getArtifactId");
    }

    boolean hasTestSources() {
        List<File> folders = new ArrayList<>();
        List<String> roots = Reflect.call(project, "getTestCompileSourceRoots");
        for (String root : roots) folders.add(new File(root));
        File base = Reflect.call(project, "getBasedir");
        for (String folder : OTHER_TEST_FOLDERS) folders.add(new File(base, folder));
        return folders.stream().anyMatch(MavenModule::holdsSource);
    }

    private static boolean holdsSource(File file) {
        File[] entries = file.listFiles();
        if (entries == null) return file.getName().matches(".+\\.(java|kt|groovy|scala)") && file.isFile();
        for (File entry : entries) if (holdsSource(entry)) return true;
        return false;
    }
}
