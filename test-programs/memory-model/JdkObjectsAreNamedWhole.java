// A race inside a JDK object is reported once, on the outermost object, whichever part it hits.
// expect: race java.util.HashSet
// expect: race java.util.LinkedHashMap
// expect: race java.util.TreeMap
// expect: race java.util.LinkedList
// expect: race java.util.BitSet
// expect: race java.util.GregorianCalendar
// expect: race java.text.DecimalFormat
// expect: race java.nio.HeapByteBuffer
// expect: race java.util.regex.Matcher
// expect: race java.io.DataOutputStream
// expect: race java.util.ArrayList
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.text.NumberFormat;
import java.util.BitSet;
import java.util.Calendar;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

public class JdkObjectsAreNamedWhole {
    static final Set<Integer> set = new HashSet<>();
    static final Map<Integer, Integer> recent = new LinkedHashMap<>(4, 0.75f, true);
    static final Map<Integer, Integer> sorted = new TreeMap<>();
    static final List<Integer> linked = new LinkedList<>();
    static final BitSet bits = new BitSet();
    static final Calendar calendar = Calendar.getInstance(Locale.US);
    static final NumberFormat format = NumberFormat.getInstance(Locale.US);
    static final ByteBuffer buffer = ByteBuffer.allocate(64);
    static final Matcher matcher = Pattern.compile("\\d+").matcher("");
    static final DataOutputStream data = new DataOutputStream(OutputStream.nullOutputStream());
    static final List<Integer> collected = Stream.of(1, 2).collect(Collectors.toList());

    static void use(int n) {
        try {
            for (int i = 0; i < 20; i++) set.add(20 * n + i); // RACE
            recent.put(n, recent.getOrDefault(0, n)); // RACE
            sorted.put(n, sorted.keySet().size()); // RACE
            linked.add(n); // RACE
            bits.set(100 * n); // RACE
            calendar.add(Calendar.DATE, n + 1); // RACE
            format.format(n + 0.125); // RACE
            buffer.putInt(0, n); // RACE
            matcher.reset("12").matches(); // RACE
            data.writeLong(n); // RACE
            collected.subList(0, 1).set(0, n); // RACE
        } catch (IOException e) {
            throw new IllegalStateException(e);
        }
    }

    public static void main(String[] args) throws InterruptedException {
        Thread first = new Thread(() -> use(0));
        first.start();
        Thread.sleep(300);
        use(1);
        first.join();
        System.out.println("done");
    }
}
