// expect: clean
// Inflater and Deflater in pieces, with dictionaries, changed levels, direct buffers and bad data.
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.*;

public class ZlibStreams {
    static final byte[] TEXT = text();

    public static void main(String[] args) throws Exception {
        for (int level = 0; level <= 9; level += 3) roundTrip(level, level % 2 == 0);
        changeLevels();
        dictionary();
        directBuffers();
        badData();
        checksum(new CRC32());
        checksum(new Adler32());
    }

    static byte[] text() {
        String[] words = {"race ", "lock ", "thread ", "happens-before ", "volatile\n", "\u00ff"};
        Random random = new Random(1);
        StringBuilder text = new StringBuilder();
        while (text.length() < 80_000) text.append(words[random.nextInt(words.length)]);
        return text.toString().getBytes(java.nio.charset.StandardCharsets.ISO_8859_1);
    }

    static void roundTrip(int level, boolean raw) throws Exception {
        Deflater deflater = new Deflater(level, raw);
        deflater.setInput(TEXT);
        byte[] packed = finish(deflater, new ByteArrayOutputStream());
        System.out.println("level " + level + ": " + (packed.length < TEXT.length) + " " + deflater.getBytesRead()
                + " " + deflater.getAdler() + " " + Arrays.equals(TEXT, inflate(new Inflater(raw), packed)));
        deflater.reset();
        deflater.setInput(TEXT);
        System.out.println("after reset: " + Arrays.equals(packed, finish(deflater, new ByteArrayOutputStream())));
        deflater.end();
    }

    static void changeLevels() throws Exception {
        Deflater deflater = new Deflater();
        var packed = new ByteArrayOutputStream();
        var expected = new ByteArrayOutputStream();
        byte[] piece = new byte[100];
        for (int level : new int[] {1, 9, 0, 5, 0, 2, -1}) {
            deflater.setLevel(level);
            deflater.setStrategy(level == 5 ? Deflater.FILTERED : Deflater.DEFAULT_STRATEGY);
            deflater.setInput(TEXT);
            expected.write(TEXT);
            while (!deflater.needsInput()) packed.write(piece, 0, deflater.deflate(piece));
        }
        byte[] unpacked = inflate(new Inflater(), finish(deflater, packed));
        System.out.println("changed levels: " + Arrays.equals(expected.toByteArray(), unpacked));
    }

    static void dictionary() throws Exception {
        Deflater deflater = new Deflater();
        deflater.setDictionary(TEXT, 0, 500);
        deflater.setInput(TEXT, 100, 300);
        Inflater inflater = new Inflater();
        inflater.setInput(finish(deflater, new ByteArrayOutputStream()));
        byte[] out = new byte[400];
        System.out.println("dictionary: " + inflater.inflate(out) + " " + inflater.needsDictionary() + " " + inflater.getAdler());
        try {
            inflater.setDictionary(TEXT, 1, 500);
        } catch (IllegalArgumentException e) {
            System.out.println("wrong dictionary: " + e.getClass());
        }
        inflater.setDictionary(ByteBuffer.allocateDirect(500).put(TEXT, 0, 500).flip());
        System.out.println(inflater.inflate(out) + " " + inflater.finished() + " " + Arrays.equals(out, 0, 300, TEXT, 100, 400));
    }

    static void directBuffers() throws Exception {
        ByteBuffer plain = ByteBuffer.allocateDirect(2_000).put(TEXT, 0, 2_000).flip();
        ByteBuffer packed = ByteBuffer.allocateDirect(2_000);
        Deflater deflater = new Deflater();
        deflater.setInput(plain);
        deflater.deflate(packed, Deflater.SYNC_FLUSH);
        Inflater inflater = new Inflater();
        inflater.setInput(packed.flip());
        ByteBuffer unpacked = ByteBuffer.allocateDirect(3_000);
        System.out.println("direct: " + inflater.inflate(unpacked) + " " + inflater.finished() + " " + unpacked.flip().equals(plain.flip()));
    }

    static void badData() {
        byte[][] inputs = {{1, 2, 3}, {0x78, (byte) 0x9c, 7}, {0x78, (byte) 0x9c, 0x4b, 4, 0, 0, 0, 0, 0}};
        for (byte[] input : inputs) {
            Inflater inflater = new Inflater();
            try {
                System.out.println("accepted " + inflate(inflater, input).length);
            } catch (DataFormatException e) {
                System.out.println(e + " " + inflater.getBytesRead() + " " + inflater.getBytesWritten());
            }
        }
    }

    static void checksum(Checksum sum) {
        sum.update(-2);
        sum.update(TEXT, 7, 70_000);
        sum.update(ByteBuffer.allocateDirect(100).put(TEXT, 0, 100).position(40));
        System.out.println(sum.getClass().getSimpleName() + " " + sum.getValue());
    }

    static byte[] finish(Deflater deflater, ByteArrayOutputStream packed) {
        byte[] piece = new byte[333];
        deflater.finish();
        while (!deflater.finished()) packed.write(piece, 0, deflater.deflate(piece));
        return packed.toByteArray();
    }

    static byte[] inflate(Inflater inflater, byte[] packed) throws DataFormatException {
        var unpacked = new ByteArrayOutputStream();
        byte[] piece = new byte[4_001];
        for (int at = 0; !inflater.finished(); ) {
            if (inflater.needsInput() && at < packed.length) {
                int count = Math.min(777, packed.length - at);
                inflater.setInput(packed, at, count);
                at += count;
            }
            unpacked.write(piece, 0, inflater.inflate(piece));
        }
        return unpacked.toByteArray();
    }
}
