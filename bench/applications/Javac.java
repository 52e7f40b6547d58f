// The JDK's compiler, compiling the benchmark's own workloads: one file for each unit of scale.
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

public class Javac {
    static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }

    public static void main(String[] args) throws IOException {
        int scale = args.length > 0 ? Integer.parseInt(args[0]) : 10;
        List<Path> sources = filesIn(Path.of("bench", "workloads"));
        Path output = Files.createTempDirectory("racecheck-javac");
        for (int done = 0; done < scale; done += sources.size()) {
            Stream<String> files = sources.stream().limit(scale - done).map(Path::toString);
            String[] arguments = Stream.concat(Stream.of("-d", output.toString()), files).toArray(String[]::new);
            if (ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments) != 0) {
                throw new IllegalStateException("javac failed");
            }
        }
        long checksum = 0;
        for (Path compiled : filesIn(output)) {
            checksum = checksum * 31 + Arrays.hashCode(Files.readAllBytes(compiled));
            Files.delete(compiled);
        }
        Files.delete(output);
        System.out.println("Javac checksum " + checksum);
    }
}
