// Starting, feeding, redirecting and ending other processes.
// expect: clean
import java.io.*;
import java.nio.file.*;
import java.util.List;
import java.util.concurrent.TimeUnit;

public class Subprocesses {
    static ProcessBuilder shell(String script) {
        return new ProcessBuilder("sh", "-c", script);
    }

    static String text(InputStream in) throws IOException {
        return new String(in.readAllBytes()).trim().replace('\n', '|');
    }

    static void streams() throws Exception {
        ProcessBuilder builder = shell("read line; echo $line $WORD; echo oops >&2; exit 3");
        builder.environment().put("WORD", "a=b");
        Process process = builder.start();
        try (OutputStream in = process.getOutputStream()) {
            in.write("hello\n".getBytes());
        }
        System.out.println(process.waitFor() + " " + text(process.getInputStream()) + " " + text(process.getErrorStream()));
        Process merged = shell("echo 1; echo 2 >&2; echo 3").redirectErrorStream(true).start();
        System.out.println(text(merged.getInputStream()));
        Process large = shell("head -c 3000000 /dev/zero").start();
        System.out.println(large.getInputStream().transferTo(OutputStream.nullOutputStream()));
    }

    static void redirections() throws Exception {
        Path folder = Files.createDirectory(Path.of("work"));
        File log = folder.resolve("log").toFile();
        Files.writeString(log.toPath(), "first\n");
        shell("ls").directory(folder.toFile()).redirectOutput(ProcessBuilder.Redirect.appendTo(log)).start().waitFor();
        List<Process> pipeline = ProcessBuilder.startPipeline(
                List.of(new ProcessBuilder("cat").redirectInput(log), new ProcessBuilder("tr", "a-z", "A-Z")));
        System.out.println(text(pipeline.get(1).getInputStream()));
        shell("echo inherited").redirectOutput(ProcessBuilder.Redirect.INHERIT).start().waitFor();
        for (String name : List.of("no-such-program", "work/log")) {
            try {
                new ProcessBuilder(name).start();
            } catch (IOException e) {
                System.out.println(e.getMessage());
            }
        }
        Files.delete(log.toPath());
        Files.delete(folder);
    }

    static void ending() throws Exception {
        Process sleeper = new ProcessBuilder("sleep", "600").start();
        System.out.println(sleeper.waitFor(20, TimeUnit.MILLISECONDS) + " " + sleeper.toHandle().isAlive());
        System.out.println(ProcessHandle.current().children().anyMatch(sleeper.toHandle()::equals));
        sleeper.destroy();
        System.out.println(sleeper.onExit().get().exitValue() + " " + sleeper.toHandle().isAlive());
    }

    public static void main(String[] args) throws Exception {
        streams();
        redirections();
        ending();
    }
}
