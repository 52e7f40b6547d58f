// expect: race java.nio.DirectByteBuffer
// expect: race java.nio.DirectByteBufferR
// expect: race native-memory
// lines: all
// Each use of memory outside the heap races with a write, and each is a finding of its own.
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import sun.misc.Unsafe;

public class OffHeapRaces {
    static final VarHandle INTS =
            MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.nativeOrder());

    interface Use {
        void run() throws Exception;
    }

    static void together(Use first, Use second) throws Exception {
        Thread other = new Thread(() -> {
            try {
                first.run();
            } catch (Exception e) {
                throw new AssertionError(e);
            }
        });
        other.start();
        second.run();
        other.join();
    }

    static void buffers() throws Exception {
        ByteBuffer counter = ByteBuffer.allocateDirect(16);
        together(() -> counter.putInt(4, 1), () -> counter.getInt(4)); // RACE
        ByteBuffer overlapping = ByteBuffer.allocateDirect(16);
        together(() -> overlapping.putLong(0, 1), () -> overlapping.get(7)); // RACE
        ByteBuffer sliced = ByteBuffer.allocateDirect(200_000);
        ByteBuffer tail = sliced.slice(131_070, 8);
        together(() -> tail.putInt(0, 1), () -> sliced.get(131_073)); // RACE
        ByteBuffer viewed = ByteBuffer.allocateDirect(64);
        together(() -> viewed.asDoubleBuffer().put(2, 1), () -> viewed.asReadOnlyBuffer().get(16)); // RACE
        ByteBuffer bulk = ByteBuffer.allocateDirect(4096);
        together(() -> bulk.put(0, new byte[2049]), () -> bulk.get(2048, new byte[100])); // RACE
        ByteBuffer handled = ByteBuffer.allocateDirect(16);
        together(() -> INTS.set(handled, 8, 1), () -> INTS.get(handled, 8)); // RACE
        ByteBuffer summed = ByteBuffer.allocateDirect(64);
        together(() -> summed.put(9, (byte) 1), () -> new CRC32().update(summed.duplicate())); // RACE
        ByteBuffer deflated = ByteBuffer.allocateDirect(64);
        Deflater deflater = new Deflater();
        deflater.finish();
        together(() -> deflated.get(0), () -> deflater.deflate(deflated.duplicate())); // RACE
    }

    static void files(FileChannel file) throws Exception {
        file.write(ByteBuffer.allocate(8192));
        ByteBuffer filled = ByteBuffer.allocateDirect(64);
        together(() -> filled.get(3), () -> file.read(filled.duplicate(), 0)); // RACE
        ByteBuffer sent = ByteBuffer.allocateDirect(64);
        ByteBuffer[] gathered = {ByteBuffer.allocateDirect(8), sent.duplicate()};
        together(() -> sent.put(3, (byte) 1), () -> file.write(gathered)); // RACE
        ByteBuffer whole = file.map(MapMode.READ_ONLY, 0, 8192);
        ByteBuffer secondPage = file.map(MapMode.READ_WRITE, 4096, 4096);
        together(() -> secondPage.putInt(8, 1), () -> whole.getInt(4104)); // RACE
    }

    static void addresses(Unsafe unsafe) throws Exception {
        long single = unsafe.allocateMemory(16);
        together(() -> unsafe.putLong(single, 1), () -> unsafe.getInt(single + 4)); // RACE
        long cleared = unsafe.allocateMemory(256);
        together(() -> unsafe.setMemory(cleared, 256, (byte) 0), () -> unsafe.getByte(cleared + 99)); // RACE
    }

    public static void main(String[] args) throws Exception {
        buffers();
        Path path = Files.createTempFile("off-heap", ".bin");
        try (FileChannel file = FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            files(file);
        }
        Files.delete(path);
        Field field = Unsafe.class.getDeclaredField("theUnsafe");
        field.setAccessible(true);
        addresses((Unsafe) field.get(null));
        System.out.println("done");
    }
}
