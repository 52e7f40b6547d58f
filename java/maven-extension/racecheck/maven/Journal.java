package racecheck.maven;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** Tells {@code racecheck mvn} what happened. cli/group/journal.ts describes the entries. */
final class Journal {
    private Journal() {}

    static void testsDue(String task) {
        append("{\"type\":\"tests-due\",\"task\":" + quoted(task) + "}");
    }

    static void testsSkipped(String task) {
        append("{\"type\":\"tests-skipped\",\"task\":" + quoted(task) + "}");
    }

    static void testsRan(String task, int run, int failed) {
        append("{\"type\":\"tests-ran\",\"task\":" + quoted(task) + ",\"run\":" + run + ",\"failed\":" + failed + "}");
    }

    static void buildEnded(boolean succeeded) {
        append("{\"type\":\"build-ended\",\"succeeded\":" + succeeded + "}");
    }

    private static String quoted(String text) {
        return '"' + text.replaceAll("[\"\\\\]", "\\\\$0").replaceAll("\\p{Cntrl}", " ") + '"';
    }

    /** One write, so that it does not mingle with that of another process. */
    private static void append(String entry) {
        try (OutputStream journal = new FileOutputStream(System.getenv("RACECHECK_GROUP") + "/journal", true)) {
            journal.write((entry + "\n").getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
