package racecheck.runner;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;

/**
 * The program behind {@code racecheck test}. It reaches JUnit by reflection alone, so that it fits
 * the user's version and builds without any.
 *
 * <p>The first argument is the verdict file, and the others are {@link Selection}s. That file is
 * written last: empty if tests ran, or with the reason why none could.
 */
public final class TestMain {
    private static final long GRACE_MILLIS = 100;

    private TestMain() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        Tally tally = new Tally();
        String verdict = "";
        try {
            run(List.of(args).subList(1, args.length), tally);
        } catch (Refusal refusal) {
            verdict = refusal.getMessage();
        } catch (RuntimeException | LinkageError | ServiceConfigurationError error) {
            error.printStackTrace();
            verdict = "JUnit could not run the tests: " + error;
        }
        // A thread that the last test did not wait for has yet to make its accesses.
        Thread.sleep(GRACE_MILLIS);
        Files.writeString(Path.of(args[0]), verdict);
        System.exit(tally.hasFailures() ? 1 : 0);
    }

    private static void run(List<String> words, Tally tally) {
        List<Selection> selections = new ArrayList<>();
        for (String word : words) Selection.load(word).ifPresent(selections::add);
        Junit4.run(selections, tally);
        Platform.run(selections, tally);
        tally.conclude();
    }
}
