// File stores, extended attributes, times, content types, and the errors whose numbers differ between systems.
// expect: clean
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.*;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.*;
import java.nio.file.attribute.*;
import java.util.Comparator;

public class RarerFiles {
    interface Action {
        void run() throws IOException;
    }

    static void refused(Action action) {
        try {
            action.run();
            System.out.println("not refused");
        } catch (IOException | UnsatisfiedLinkError e) {
            System.out.println(e.getClass().getSimpleName());
        }
    }

    static void flagsAndErrors(Path folder, Path file) throws IOException {
        Files.writeString(file, "long text", CREATE_NEW, SYNC);
        Files.writeString(file, "tea", TRUNCATE_EXISTING);
        Files.writeString(file, "pot", APPEND, DSYNC);
        System.out.println(Files.readString(file));
        Path link = Files.createSymbolicLink(folder.resolve("link"), file);
        refused(() -> Files.createFile(file));
        refused(() -> Files.delete(folder));
        refused(() -> Files.newByteChannel(link, READ, NOFOLLOW_LINKS));
        refused(() -> System.loadLibrary("nosuchlibrary"));
    }

    /** Not every file system has them, so the outcome is held to what was written, and not printed. */
    static void extendedAttributes(Path file, Path copy) throws IOException {
        var view = Files.getFileAttributeView(file, UserDefinedFileAttributeView.class);
        boolean supported = Files.getFileStore(file).supportsFileAttributeView("user");
        if (supported) view.write("drink", ByteBuffer.wrap("tea".getBytes()));
        Files.copy(file, copy, StandardCopyOption.COPY_ATTRIBUTES);
        if (!supported) return;
        if (!view.list().contains("drink") || view.size("drink") != 3) throw new AssertionError(view.list());
        view.delete("drink");
        if (view.list().contains("drink")) throw new AssertionError(view.list());
        String copied = new String((byte[]) Files.getAttribute(copy, "user:drink"));
        if (!copied.equals("tea")) throw new AssertionError(copied);
    }

    /** To another file system, if the host has that one. */
    static void moveFifo(Path folder) throws Exception {
        new ProcessBuilder("mkfifo", folder + "/fifo").start().waitFor();
        Path memory = Path.of("/dev/shm");
        Path target = Files.createTempDirectory(Files.isWritable(memory) ? memory : folder, "rarer");
        Path fifo = Files.move(folder.resolve("fifo"), target.resolve("fifo"));
        System.out.println(Files.readAttributes(fifo, BasicFileAttributes.class).isOther());
        Files.delete(fifo);
        Files.delete(target);
    }

    public static void main(String[] args) throws Exception {
        Path folder = Files.createTempDirectory("rarer");
        Path file = folder.resolve("notes.html");
        flagsAndErrors(folder, file);

        FileStore store = Files.getFileStore(file);
        boolean listed = false;
        for (FileStore each : folder.getFileSystem().getFileStores()) listed |= each.equals(store);
        System.out.println(store + " " + store.type() + " " + store.isReadOnly() + " " + listed);

        var times = Files.getFileAttributeView(file, BasicFileAttributeView.class);
        times.setTimes(FileTime.fromMillis(5000), FileTime.fromMillis(7000), null);
        times.setTimes(FileTime.fromMillis(9000), null, FileTime.fromMillis(1000));
        System.out.println(times.readAttributes().lastAccessTime());
        extendedAttributes(file, folder.resolve("copy"));
        System.out.println(Files.getLastModifiedTime(folder.resolve("copy")) + " " + Files.probeContentType(file));

        moveFifo(folder);

        try (var files = Files.walk(folder)) {
            for (Path each : files.sorted(Comparator.reverseOrder()).toList()) Files.delete(each);
        }
    }
}
