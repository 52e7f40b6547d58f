// expect: clean
// java.io's files and streams, with the message of each failure.
import java.io.*;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.concurrent.Callable;

public class FileStreamsAndErrors {
    static File root;

    public static void main(String[] args) throws Exception {
        root = Files.createTempDirectory("streams").toFile().getCanonicalFile();
        streams();
        randomAccess();
        names();
        failures();
        for (File file : root.listFiles()) file.delete();
        show("delete root", root::delete);
    }

    static void streams() throws Exception {
        File file = new File(root, "data");
        try (var out = new FileOutputStream(file)) {
            out.write(0x1ff);
            out.write("abcdefgh".getBytes(), 2, 5);
            out.getFD().sync();
        }
        try (var first = new FileOutputStream(file, true); var second = new FileOutputStream(file, true)) {
            first.write('1');
            second.write('2');
            first.write('3');
            show("append position", first.getChannel()::position);
        }
        try (var in = new FileInputStream(file)) {
            show("read", in::read);
            show("available", in::available);
            show("skip", () -> in.skip(3));
            show("skip back", () -> in.skip(-2));
            show("skip before start", () -> in.skip(-100));
            show("rest", () -> new String(in.readAllBytes()));
            show("at end", () -> in.read() + " " + in.read(new byte[4]) + " " + in.read(new byte[0]));
            show("skip past end", () -> in.skip(50) + " " + in.available());
            show("bad range", () -> in.read(new byte[4], 3, 2));
            show("null array", () -> in.read(null, 0, 1));
            show("write to input", () -> write(new FileOutputStream(in.getFD())));
            in.close();
            show("closed", in::read);
            show("valid", in.getFD()::valid);
        }
    }

    static void randomAccess() throws Exception {
        try (var file = new RandomAccessFile(new File(root, "random"), "rwd")) {
            file.seek(10);
            file.writeLong(0x0102030405060708L);
            show("with a hole", () -> file.length() + " " + file.getFilePointer());
            file.seek(8);
            show("across the hole", () -> Integer.toHexString(file.readInt()));
            file.setLength(11);
            show("shortened", () -> file.length() + " " + file.getFilePointer());
            file.setLength(100);
            show("lengthened", () -> file.length() + " " + file.getFilePointer());
            file.getChannel().position(98);
            show("shared position", file::getFilePointer);
            show("short read", file::readInt);
            show("negative length", () -> { file.setLength(-1); return null; });
        }
        try (var file = new RandomAccessFile(new File(root, "random"), "r")) {
            show("read only", () -> { file.write(1); return null; });
        }
    }

    static void names() throws Exception {
        File file = new File(root, "named");
        File folder = new File(root, "folder");
        show("create", () -> file.createNewFile() + " " + file.createNewFile());
        show("mkdir", () -> folder.mkdir() + " " + folder.mkdir() + " " + folder.createNewFile());
        show("kinds", () -> file.isFile() + " " + file.isDirectory() + " " + folder.isDirectory());
        for (long millis : new long[] {0, 1_234_567_890_123L, 1_700_000_000_001L, 1_700_000_000_999L}) {
            show("modified", () -> file.setLastModified(millis) + " " + file.lastModified());
        }
        file.setReadable(true, false);
        file.setExecutable(true, true);
        file.setReadOnly();
        show("permissions", () -> new java.util.TreeSet<>(Files.getPosixFilePermissions(file.toPath())));
        show("rename", () -> file.renameTo(new File(folder, "moved")) + " " + file.exists());
        show("list", () -> Arrays.toString(folder.list()) + " " + file.list());
        Files.createSymbolicLink(new File(root, "link").toPath(), folder.toPath());
        for (String name : new String[] {"link/moved", "link/absent/../x/./y", "link/..", "absent/.."}) {
            show("canonical", () -> new File(root, name).getCanonicalPath());
        }
        show("delete", () -> folder.delete() + " " + new File(folder, "moved").delete() + " " + folder.delete());
        show("absent", () -> file.length() + " " + file.lastModified() + " " + file.canRead() + " " + file.delete());
        show("space", () -> (root.getTotalSpace() >= root.getUsableSpace()) + " " + file.getTotalSpace());
    }

    static void failures() {
        show("no file", () -> new FileInputStream(new File(root, "absent")));
        show("read a folder", () -> new FileInputStream(root));
        show("write a folder", () -> new FileOutputStream(root));
        show("below a file", () -> new FileOutputStream(new File(root, "data/x")));
        show("long name", () -> new FileOutputStream(new File(root, "n".repeat(300))).getClass());
        show("create in nothing", () -> new File(root, "absent/x").createNewFile());
        show("null device", () -> write(new FileOutputStream("/dev/null")) + " " + new FileInputStream("/dev/null").read());
    }

    static String write(OutputStream out) throws IOException {
        out.write(new byte[3]);
        return "written";
    }

    static void show(String label, Callable<?> action) {
        String outcome;
        try {
            outcome = String.valueOf(action.call());
        } catch (NullPointerException | IndexOutOfBoundsException e) {
            outcome = e.getClass().getName();
        } catch (Exception e) {
            outcome = e.toString();
        }
        System.out.println(label + ": " + outcome.replace(root.getPath(), "ROOT"));
    }
}
