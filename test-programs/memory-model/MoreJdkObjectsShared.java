// Objects and arrays that two threads use through the JDK's code alone.
// expect: race java.util.PriorityQueue
// expect: race java.util.EnumMap
// expect: race java.util.WeakHashMap
// expect: race java.util.IdentityHashMap
// expect: race java.util.StringJoiner
// expect: race java.util.Date
// expect: race java.util.SplittableRandom
// expect: race java.util.Scanner
// expect: race java.nio.DirectByteBuffer
// expect: race java.security.MessageDigest$Delegate$CloneableDelegate
// expect: race java.util.zip.CRC32
// expect: race char[]
// expect: race byte[]
// expect: race short[]
// expect: race java.util.ArrayList
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.*;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.zip.CRC32;

public class MoreJdkObjectsShared {
    static final Queue<Integer> queue = new PriorityQueue<>();
    static final Map<Thread.State, Integer> byState = new EnumMap<>(Thread.State.class);
    static final Map<Integer, Integer> weak = new WeakHashMap<>();
    static final Map<Integer, Integer> identity = new IdentityHashMap<>();
    static final StringJoiner joiner = new StringJoiner(",");
    static final Date date = new Date(0);
    static final SplittableRandom random = new SplittableRandom(1);
    static final Scanner scanner = new Scanner("1 2 3");
    static final ByteBuffer direct = ByteBuffer.allocateDirect(16);
    static final CRC32 checksum = new CRC32();
    static final char[] letters = new char[4];
    static final byte[] bytes = new byte[4];
    static final short[] unsorted = {3, 2, 1};
    static final Map<String, List<Integer>> lists = new ConcurrentHashMap<>();
    static MessageDigest digest;

    static Void use(int n) {
        queue.add(n); // RACE
        byState.put(Thread.State.NEW, n); // RACE
        weak.put(n, n); // RACE
        identity.put(n, n); // RACE
        joiner.add("x"); // RACE
        date.setTime(n); // RACE
        random.nextInt(); // RACE
        scanner.nextInt(); // RACE
        direct.putInt(n); // RACE
        digest.update(new byte[70]); // RACE
        checksum.update(n); // RACE
        if (n == 0) "text".getChars(0, 4, letters, 0); // RACE
        else new String(letters); // RACE
        if (n == 0) bytes[1] = 1; // RACE
        else new String(bytes, StandardCharsets.UTF_8); // RACE
        Arrays.sort(unsorted); // RACE
        lists.computeIfAbsent("key", key -> new ArrayList<>()).add(n); // RACE
        return null;
    }

    public static void main(String[] args) throws Exception {
        digest = MessageDigest.getInstance("MD5");
        FutureTask<Void> first = new FutureTask<>(() -> use(0));
        new Thread(first).start();
        Thread.sleep(400);
        use(1);
        first.get();
        System.out.println("done");
    }
}
