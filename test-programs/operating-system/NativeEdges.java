// Corners of the natives, in which the VM must do what HotSpot and the system do.
// expect: clean
import java.lang.ref.WeakReference;
import java.lang.reflect.Array;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.*;

public class NativeEdges {
    static void refused(Runnable call) {
        try {
            call.run();
            System.out.println("accepted");
        } catch (IllegalArgumentException e) {
            System.out.println(e.getMessage());
        }
    }

    static void storeAfterTruncation() throws Exception {
        Path file = Files.createTempFile("mapped", ".bin");
        try (var channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            MappedByteBuffer mapping = channel.map(FileChannel.MapMode.READ_WRITE, 0, 4096);
            channel.truncate(10);
            mapping.put(0, (byte) 7);
            mapping.force();
            System.out.println(channel.size() + " " + Files.readAllBytes(file)[0]);
        }
        Files.delete(file);
    }

    public static void main(String[] args) throws Exception {
        refused(() -> Array.getInt(new Object[1], 0));
        refused(() -> Array.setInt(new Object[1], 0, 1));
        refused(() -> sun.misc.Signal.handle(new sun.misc.Signal("KILL"), signal -> {}));
        refused(() -> sun.misc.Signal.handle(new sun.misc.Signal("HUP"), signal -> {}));
        var arrayClass = new WeakReference<Class<?>>(NativeEdges[][].class);
        System.gc();
        System.out.println(arrayClass.get());
        storeAfterTruncation();
    }
}
