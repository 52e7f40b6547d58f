// expect: clean
// Threads that share only thread-safe things: a Path, a FileChannel, a ZipFile and the JDK's singletons.
import java.io.*;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.*;
import java.util.*;
import java.util.zip.*;

public class FilesFromManyThreads {
    public static void main(String[] args) throws Exception {
        Path root = Files.createTempDirectory("threads");
        Path archive = root.resolve("archive.zip");
        try (var out = new ZipOutputStream(Files.newOutputStream(archive))) {
            out.putNextEntry(new ZipEntry("entry"));
            out.write("text ".repeat(200).getBytes());
        }
        String[] results = new String[3];
        try (var zip = new ZipFile(archive.toFile()); var channel = FileChannel.open(archive)) {
            List<Thread> threads = new ArrayList<>();
            for (int i = 0; i < results.length; i++) {
                int index = i;
                threads.add(new Thread(() -> results[index] = work(root, zip, channel)));
            }
            threads.forEach(Thread::start);
            for (Thread thread : threads) thread.join();
        }
        Files.delete(archive);
        Files.delete(root);
        System.out.println(String.join("\n", results));
    }

    static String work(Path root, ZipFile zip, FileChannel channel) {
        try (var entry = zip.getInputStream(zip.getEntry("entry"))) {
            Path own = Files.writeString(Files.createTempFile(root, "own", ""), UUID.randomUUID().toString());
            File other = File.createTempFile("other", "", root.toFile());
            Files.copy(own, other.toPath(), StandardCopyOption.REPLACE_EXISTING);
            int length = Files.readString(other.getCanonicalFile().toPath()).length();
            return length + " " + entry.readAllBytes().length + " " + channel.read(ByteBuffer.allocate(4), 0)
                    + " " + other.delete() + " " + Files.deleteIfExists(own) + " " + InetAddress.getByName("localhost")
                    + " " + TimeZone.getDefault().getID() + " " + System.getenv().keySet().isEmpty();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
