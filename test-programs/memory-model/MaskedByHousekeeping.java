// Both threads use the JDK's global locks, counters and caches. None orders the application.
// expect: race MaskedByHousekeeping.value
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.text.NumberFormat;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Calendar;
import java.util.HashMap;
import java.util.Locale;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

public class MaskedByHousekeeping {
    enum Size { SMALL }

    record Point(int x) {}

    static int value;
    static int seen;

    static void busywork() {
        try {
            Class.forName("java.util.zip.CRC32C").getMethods();
            MaskedByHousekeeping.class.getDeclaredMethod("toLoad").invoke(null);
            MethodHandles.lookup().findVirtual(String.class, "trim", MethodType.methodType(String.class)).invoke(" a");
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
        new Random().nextInt();
        ThreadLocalRandom.current().nextInt();
        Math.random();
        UUID.randomUUID();
        new ThreadLocal<String>().set("local");
        Executors.defaultThreadFactory().newThread(() -> {}).getName();
        String.format(Locale.GERMANY, "%,d %.2f %s", 1234567, 2.5, new Point(1)).intern();
        NumberFormat.getInstance(Locale.US).format(12.5);
        Calendar.getInstance().getDisplayName(Calendar.MONTH, Calendar.LONG, Locale.US);
        DateTimeFormatter.ofPattern("d MMMM").format(Instant.now().atZone(ZoneId.of("Europe/Paris")));
        "text".getBytes(Charset.forName("UTF-16"));
        BigInteger.TEN.pow(900).toString();
        IntStream.range(0, 3).boxed().collect(Collectors.groupingBy(n -> n % 2, HashMap::new, Collectors.counting()));
        System.getProperty("user.dir");
        new Exception("trace").printStackTrace();
        System.out.printf("%d%n", 1);
    }

    static void toLoad() {}

    public static void main(String[] args) throws InterruptedException {
        Thread writer = new Thread(() -> {
            value = 7; // RACE
            busywork();
        });
        writer.start();
        Thread.sleep(1500);
        busywork();
        seen = value; // RACE
        writer.join();
    }
}
