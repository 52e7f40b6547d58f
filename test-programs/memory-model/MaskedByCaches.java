// The first thread to use one of the JDK's caches fills it. That must not order it before the next,
// and the cache itself is not the program's race. What is not thread-safe still is.
// expect: race MaskedByCaches.shared
// expect: race java.util.logging.LogRecord
// expect: race java.util.Locale$Builder
// expect: race java.util.concurrent.LinkedBlockingQueue$Itr
import java.math.BigDecimal;
import java.text.SimpleDateFormat;
import java.time.*;
import java.time.format.*;
import java.time.temporal.WeekFields;
import java.util.*;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.logging.*;

public class MaskedByCaches {
    static int shared;

    static void useCaches() {
        new SimpleDateFormat("yyyy MMMM", Locale.GERMANY).format(new Date());
        DateTimeFormatter.ofPattern("zzz").format(ZonedDateTime.now(ZoneId.of("Asia/Tokyo")));
        DateTimeFormatter.ofLocalizedDate(FormatStyle.LONG).localizedBy(Locale.UK).format(LocalDate.now());
        ZoneOffset.ofHours(3);
        WeekFields.of(Locale.FRANCE);
        new BigDecimal("1.23456789012345678901234567890").setScale(70);
        new SplittableRandom().nextInt();
        java.text.BreakIterator.getWordInstance();
    }

    public static void main(String[] args) throws Exception {
        LogRecord record = new LogRecord(Level.INFO, "first");
        Locale.Builder builder = new Locale.Builder();
        Iterator<Integer> items = new LinkedBlockingQueue<>(List.of(1, 2)).iterator();
        Thread first = new Thread(() -> {
            shared = 1; // RACE
            useCaches();
            record.setMessage("second"); // RACE
            builder.setLanguage("de"); // RACE
            items.next(); // RACE
        });
        first.start();
        Thread.sleep(400);
        useCaches();
        shared = 2; // RACE
        record.getMessage(); // RACE
        builder.build(); // RACE
        items.hasNext(); // RACE
        first.join();
        System.out.println("done");
    }
}
