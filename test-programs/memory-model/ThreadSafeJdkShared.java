// Threads share what the JDK documents as thread-safe, and each is the first to use something.
// expect: clean
import java.io.ByteArrayOutputStream;
import java.io.ObjectOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.math.BigInteger;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.text.Collator;
import java.text.MessageFormat;
import java.text.NumberFormat;
import java.text.SimpleDateFormat;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.*;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.logging.Logger;
import java.util.regex.Pattern;

public class ThreadSafeJdkShared {
    record Point(int x, int y) implements java.io.Serializable {}

    static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("EEEE d MMMM yyyy z", Locale.US);
    static final ZoneId ZONE = ZoneId.of("America/New_York");
    static final TimeZone TIME_ZONE = TimeZone.getTimeZone("Europe/Paris");
    static final Pattern NAMED = Pattern.compile("(?<word>\\p{L}+)");
    static final URI ADDRESS = URI.create("file:/a/b?c=d");
    static final Path PATH = Path.of("/a/b/c");
    static final BigInteger BIG = BigInteger.valueOf(7).pow(2000);
    static final Random RANDOM = new Random();
    static final SecureRandom SECURE = new SecureRandom();
    static final StringBuffer BUFFER = new StringBuffer();
    static final Properties PROPERTIES = new Properties();
    static final Map<String, Integer> TABLE = new Hashtable<>();
    static final List<Integer> VECTOR = new Vector<>();
    static final Map<String, Integer> FIXED = Collections.unmodifiableMap(new TreeMap<>(Map.of("a", 1)));
    static final Map<Thread.State, Integer> BY_STATE = new EnumMap<>(Map.of(Thread.State.NEW, 1));
    static final PrintStream STREAM = new PrintStream(new ByteArrayOutputStream());
    static final PrintWriter WRITER = new PrintWriter(new StringWriter());
    static final Exception FAILURE = new Exception("shared");
    static final ClassValue<int[]> LENGTHS = new ClassValue<>() {
        @Override
        protected int[] computeValue(Class<?> type) {
            return new int[] {type.getName().length()};
        }
    };
    static final Method TRIM;

    static {
        try {
            TRIM = String.class.getMethod("trim");
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException(e);
        }
    }

    static void mutate() throws Exception {
        RANDOM.nextGaussian();
        SECURE.nextBytes(new byte[8]);
        BUFFER.append('x').toString();
        PROPERTIES.setProperty("key", "value");
        TABLE.merge("key", 1, Integer::sum);
        VECTOR.add(1);
        STREAM.printf("%s%n", 1.5);
        WRITER.printf("%s%n", 1.5);
        FAILURE.printStackTrace(WRITER);
        Logger.getLogger("shared").fine("quiet");
        Files.delete(Files.writeString(Files.createTempFile("shared", ".txt"), "text"));
        new ObjectOutputStream(new ByteArrayOutputStream()).writeObject(List.of(new Point(1, 2), new Date(0)));
        Proxy.newProxyInstance(null, new Class<?>[] {Runnable.class}, (proxy, method, arguments) -> 0).hashCode();
    }

    static String describe() throws Exception {
        mutate();
        return List.of(
                DAY.format(Instant.EPOCH.atZone(ZONE)), TIME_ZONE.getOffset(4_000_000_000_000L),
                NAMED.matcher("word").replaceAll("${word}!"), ADDRESS.hashCode(), ADDRESS.getPath(),
                PATH.getName(1), BIG.toString().length(), BIG.bitLength(), FIXED.entrySet(), BY_STATE.values(),
                LENGTHS.get(String.class)[0], TRIM.invoke(" a "), TRIM.getGenericReturnType(),
                Runnable.class.getAnnotations().length, new Point(1, 2), new Date(0).toString().length(),
                String.format(Locale.US, "%,.2f %tY", 1234.5, new Date(100_000_000_000L)),
                MessageFormat.format("{0,number,integer}", 12), NumberFormat.getCurrencyInstance(Locale.US).format(3),
                new SimpleDateFormat("MMM", Locale.US).parse("Feb").getClass(), Collator.getInstance(Locale.US).compare("a", "B"),
                MessageDigest.getInstance("SHA-256").digest(new byte[1])[0], Base64.getEncoder().encodeToString(new byte[2]),
                StandardCharsets.UTF_16.encode("a").remaining(), new Scanner("1 2").nextInt(), Currency.getInstance("EUR"),
                System.getenv().containsKey("NO SUCH NAME"))
                .toString();
    }

    public static void main(String[] args) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(3);
        Callable<String> task = ThreadSafeJdkShared::describe;
        for (Future<String> result : pool.invokeAll(List.of(task, task, task))) System.out.println(result.get());
        pool.shutdown();
    }
}
