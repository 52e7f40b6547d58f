import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import javax.tools.ToolProvider;

/** Runs javac on a good source and a bad one. The digest shows that the class file is the same. */
public class JavacBuild {
    static int javac(Path folder, String name, String source) throws Exception {
        Path file = Files.writeString(folder.resolve(name + ".java"), source);
        return ToolProvider.getSystemJavaCompiler()
                .run(null, System.out, System.out, "-XDrawDiagnostics", file.toString());
    }

    public static void main(String[] args) throws Exception {
        Path folder = Files.createTempDirectory(Path.of(""), "javac");
        System.out.println(javac(folder, "Good", """
                import java.util.*;
                public class Good {
                    record Point(int x, int y) {}
                    static String show(List<Point> points) {
                        return "xs " + points.stream().map(Point::x).sorted().toList();
                    }
                }
                """));
        byte[] compiled = Files.readAllBytes(folder.resolve("Good.class"));
        System.out.println(HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(compiled)));
        System.out.println(javac(folder, "Bad", "class Bad { int size = \"large\"; }"));
    }
}
