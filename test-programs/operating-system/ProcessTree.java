// A process's descendants can be listed and ended, and merged output keeps its order and the variables.
// expect: clean
import java.io.*;
import java.nio.file.*;
import java.util.*;

public class ProcessTree {
    static void descendants() throws Exception {
        Process shell = new ProcessBuilder("sh", "-c", "sleep 600 & echo $!; wait $!; echo $?").start();
        var lines = new BufferedReader(new InputStreamReader(shell.getInputStream()));
        ProcessHandle sleeper = ProcessHandle.of(Long.parseLong(lines.readLine())).get();
        while (!Arrays.equals(sleeper.info().arguments().orElse(null), new String[] {"600"})) Thread.sleep(10);
        ProcessHandle self = ProcessHandle.current();
        System.out.println(sleeper.info().command().get().endsWith("sleep") + " " + sleeper.info().user());
        System.out.println(sleeper.parent().get().equals(shell.toHandle()));
        System.out.println(shell.children().toList().equals(List.of(sleeper)));
        System.out.println(self.descendants().toList().equals(List.of(shell.toHandle(), sleeper)));
        System.out.println(ProcessHandle.allProcesses().anyMatch(self.parent().get()::equals));
        System.out.println(Path.of(self.info().command().get()).endsWith("bin/java"));
        System.out.println(sleeper.destroy() + " " + lines.readLine() + " " + shell.waitFor() + " " + sleeper.isAlive());
    }

    static void mergedOutput() throws Exception {
        var builder = new ProcessBuilder("env").redirectErrorStream(true);
        builder.environment().clear();
        builder.environment().put("unusual.name", "kept");
        System.out.print(new String(builder.start().getInputStream().readAllBytes()));

        builder.command("/bin/sh", "-c", "echo 1; echo 2 >&2; echo 3; echo 4 >&2");
        Process piped = builder.start();
        System.out.println(piped.inputReader().lines().toList() + " " + piped.getErrorStream().read());
        File file = File.createTempFile("merged", null);
        builder.redirectOutput(file).start().waitFor();
        System.out.println(Files.readAllLines(file.toPath()) + " " + file.delete());
    }

    public static void main(String[] args) throws Exception {
        descendants();
        mergedOutput();
    }
}
