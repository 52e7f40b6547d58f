// expect: clean
// java.nio.file and FileChannel, mappings included, with the exception of each failure.
import static java.nio.file.StandardOpenOption.*;

import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.*;
import java.nio.file.attribute.*;
import java.util.*;
import java.util.concurrent.Callable;

public class PathsAndChannels {
    static Path root;

    public static void main(String[] args) throws Exception {
        root = Files.createTempDirectory("paths").toRealPath();
        names();
        attributes();
        channels();
        mappings();
        try (var paths = Files.walk(root)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) Files.delete(path);
        }
        show("gone", () -> Files.notExists(root));
    }

    static void names() throws Exception {
        Path folder = Files.createDirectories(root.resolve("a/b"));
        Path file = Files.writeString(folder.resolve("file"), "content");
        Path link = Files.createSymbolicLink(root.resolve("link"), Path.of("a/b/file"));
        Path loop = Files.createSymbolicLink(root.resolve("loop"), Path.of("loop"));
        Path hard = Files.createLink(root.resolve("hard"), file);
        show("link", () -> Files.readSymbolicLink(link) + " " + link.toRealPath() + " " + Files.readString(link));
        show("hard link", () -> Files.isSameFile(hard, file) + " " + Files.getAttribute(hard, "unix:nlink"));
        show("loop", () -> Files.readString(loop));
        show("no follow", () -> Files.newByteChannel(link, READ, LinkOption.NOFOLLOW_LINKS));
        show("no link", () -> Files.readSymbolicLink(file));
        show("exists", () -> Files.createFile(file));
        show("absent", () -> Files.size(root.resolve("absent")));
        show("not empty", () -> Files.deleteIfExists(folder));
        show("list a file", () -> Files.newDirectoryStream(file));
        show("read a folder", () -> Files.readAllBytes(folder));
        show("below a file", () -> Files.createDirectory(file.resolve("x")));
        show("into itself", () -> Files.move(root.resolve("a"), folder.resolve("c")));
        show("move", () -> Files.move(hard, folder.resolve("moved"), StandardCopyOption.ATOMIC_MOVE));
        try (var stream = (SecureDirectoryStream<Path>) Files.newDirectoryStream(folder)) {
            stream.move(Path.of("moved"), stream, Path.of("again"));
            var view = stream.getFileAttributeView(Path.of("again"), BasicFileAttributeView.class);
            show("relative", () -> view.readAttributes().size());
            stream.deleteFile(Path.of("again"));
        }
        try (var paths = Files.walk(root)) {
            show("walk", () -> paths.sorted().toList());
        }
    }

    static void attributes() throws Exception {
        Path file = Files.write(root.resolve("large"), new byte[200_000]);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-----"));
        Files.setLastModifiedTime(file, FileTime.from(java.time.Instant.parse("2020-02-03T04:05:06.789012Z")));
        Path copy = Files.copy(file, root.resolve("copy"), StandardCopyOption.COPY_ATTRIBUTES);
        var read = Files.readAttributes(copy, PosixFileAttributes.class);
        show("copy", () -> read.size() + " " + read.lastModifiedTime() + " " + PosixFilePermissions.toString(read.permissions()));
        show("before 1970", () -> Files.getLastModifiedTime(Files.setLastModifiedTime(file, FileTime.fromMillis(-5_000))));
        show("owner", () -> read.owner() + " " + read.group() + " " + Files.setOwner(copy, read.owner()));
        var lookup = root.getFileSystem().getUserPrincipalLookupService();
        show("user", () -> lookup.lookupPrincipalByName("root").hashCode());
        show("no user", () -> lookup.lookupPrincipalByName("no such user"));
        show("access", () -> Files.isExecutable(copy) + " " + Files.isWritable(root.resolve("absent")));
        FileStore store = Files.getFileStore(root);
        show("store", () -> store.type() + " " + (store.getTotalSpace() >= store.getUsableSpace()));
    }

    static void channels() throws Exception {
        Path file = root.resolve("channel");
        try (var channel = FileChannel.open(file, CREATE_NEW, READ, WRITE);
                var other = FileChannel.open(root.resolve("other"), CREATE, WRITE, READ, DELETE_ON_CLOSE)) {
            show("gather", () -> channel.write(new ByteBuffer[] {bytes("one "), bytes("two "), bytes("three")}));
            show("write at", () -> channel.write(bytes("TWO"), 4) + " " + channel.position());
            ByteBuffer[] parts = {ByteBuffer.allocate(5), ByteBuffer.allocateDirect(20), ByteBuffer.allocate(1)};
            show("scatter", () -> channel.position(0).read(parts) + " " + parts[1].position() + " " + channel.read(parts));
            show("read at end", () -> channel.read(ByteBuffer.allocate(1), 99));
            show("transfer to", () -> channel.transferTo(4, 100, other) + " " + other.position());
            show("transfer from", () -> channel.transferFrom(other.position(0), 13, 3) + " " + Files.readString(file));
            show("truncate", () -> channel.truncate(3).size() + " " + channel.position());
            channel.force(true);
            var lock = channel.lock();
            show("second lock", channel::tryLock);
            lock.release();
            show("after release", () -> channel.tryLock().isValid());
            Thread.currentThread().interrupt();
            show("interrupted", channel::size);
            show("closed", () -> Thread.interrupted() + " " + channel.isOpen());
        }
        show("deleted on close", () -> Files.exists(root.resolve("other")));
    }

    static void mappings() throws Exception {
        Path file = root.resolve("mapped");
        MappedByteBuffer whole;
        try (var channel = FileChannel.open(file, CREATE, READ, WRITE)) {
            whole = channel.map(MapMode.READ_WRITE, 0, 10_000);
            MappedByteBuffer part = channel.map(MapMode.READ_ONLY, 5_000, 100);
            whole.put(5_001, (byte) 7);
            show("between mappings", () -> channel.size() + " " + part.get(1));
            show("mapping to file", () -> Files.readAllBytes(file)[5_001]);
            channel.write(bytes("A"), 5_002);
            show("file to mapping", () -> whole.get(5_002) + " " + part.get(2));
            ByteBuffer own = channel.map(MapMode.PRIVATE, 5_000, 100).put(1, (byte) 9);
            show("private", () -> own.get(1) + " " + own.get(2) + " " + whole.get(5_001));
            MappedByteBuffer longer = channel.map(MapMode.READ_WRITE, 9_000, 5_000);
            longer.put(1, (byte) 1);
            whole.put(9_002, (byte) 2);
            whole.force();
            longer.force();
            show("overlapping", () -> Arrays.toString(Arrays.copyOfRange(Files.readAllBytes(file), 9_000, 9_004)));
        }
        whole.put(0, (byte) 42);
        show("after close", () -> Files.readAllBytes(file)[0] + " " + whole.load().isLoaded());
    }

    static ByteBuffer bytes(String text) {
        return ByteBuffer.wrap(text.getBytes());
    }

    static void show(String label, Callable<?> action) {
        String outcome;
        try {
            outcome = String.valueOf(action.call());
        } catch (Exception e) {
            outcome = e.toString();
        }
        System.out.println(label + ": " + outcome.replace(root.toString(), "ROOT"));
    }
}
