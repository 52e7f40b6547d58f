// expect: clean
// Memory outside the heap that is split, handed over, pooled, freed or only passed through.
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import sun.misc.Unsafe;

public class OffHeapInOrder {
    static final VarHandle INTS =
            MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.nativeOrder());
    static final VarHandle LONGS =
            MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());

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

    static void neighbours() throws Exception {
        ByteBuffer buffer = ByteBuffer.allocateDirect(256);
        together(() -> buffer.putInt(1, 1), () -> buffer.putShort(5, (short) 1).put(0, (byte) 1));
        together(() -> buffer.slice(0, 101).put(new byte[101]), () -> buffer.slice(101, 99).put(new byte[99]));
        together(() -> INTS.getAndAdd(buffer, 8, 1), () -> INTS.getAndAdd(buffer, 8, 1));
        System.out.println(INTS.get(buffer, 8));
    }

    /** The flag is written as the upper half of a long, through one buffer, and read through another. */
    static void publish(ByteBuffer writers, ByteBuffer readers) throws Exception {
        together(() -> {
            writers.putInt(16, 42);
            LONGS.setRelease(writers, 0, -1L);
        }, () -> {
            while ((int) INTS.getAcquire(readers, 4) == 0) Thread.onSpinWait();
            System.out.println(readers.getInt(16));
        });
    }

    static final class Table {
        final ByteBuffer bytes = ByteBuffer.allocateDirect(8).putInt(0, 7);
    }

    /** Only the final field publishes the bytes. */
    static void frozen() throws Exception {
        AtomicReference<Table> table = new AtomicReference<>();
        together(() -> table.setOpaque(new Table()), () -> {
            while (table.getOpaque() == null) Thread.onSpinWait();
            System.out.println(table.getOpaque().bytes.getInt(0));
        });
    }

    static void pooled() throws Exception {
        Queue<ByteBuffer> pool = new ConcurrentLinkedQueue<>();
        Use borrow = () -> {
            for (int i = 0; i < 50; i++) {
                ByteBuffer buffer = pool.poll();
                if (buffer == null) buffer = ByteBuffer.allocateDirect(32);
                pool.add(buffer.clear().putLong(i));
            }
        };
        together(borrow, borrow);
    }

    static void freed(Unsafe unsafe) throws Exception {
        Use churn = () -> {
            for (int i = 0; i < 50; i++) {
                long address = unsafe.allocateMemory(16);
                unsafe.putLong(address, i);
                address = unsafe.reallocateMemory(address, 64);
                if (unsafe.getLong(address) != i) throw new AssertionError();
                unsafe.freeMemory(address);
            }
        };
        together(churn, churn);
    }

    /** The receiver of the bytes may reuse the buffer that they were sent from. */
    static void sent() throws Exception {
        Pipe pipe = Pipe.open();
        ByteBuffer buffer = ByteBuffer.allocateDirect(8);
        together(() -> pipe.sink().write(buffer.duplicate()), () -> {
            pipe.source().read(ByteBuffer.allocate(8));
            buffer.putLong(0, 1);
        });
    }

    static void files(Path path) throws Exception {
        try (FileChannel file = FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
                AsynchronousFileChannel later = AsynchronousFileChannel.open(path)) {
            together(() -> file.write(ByteBuffer.allocate(64), 0), () -> file.write(ByteBuffer.allocate(64), 64));
            publish(file.map(MapMode.READ_WRITE, 0, 128), file.map(MapMode.READ_ONLY, 0, 64));
            ByteBuffer longerThanFile = ByteBuffer.allocateDirect(256);
            together(() -> file.read(longerThanFile.duplicate(), 0), () -> longerThanFile.putInt(128, 1));
            later.read(longerThanFile, 0).get();
            System.out.println(longerThanFile.getInt(16));
        }
        Files.delete(path);
    }

    public static void main(String[] args) throws Exception {
        neighbours();
        ByteBuffer buffer = ByteBuffer.allocateDirect(64);
        publish(buffer.slice(8, 32), buffer.slice(8, 48));
        frozen();
        pooled();
        sent();
        files(Files.createTempFile("off-heap", ".bin"));
        Field field = Unsafe.class.getDeclaredField("theUnsafe");
        field.setAccessible(true);
        freed((Unsafe) field.get(null));
    }
}
