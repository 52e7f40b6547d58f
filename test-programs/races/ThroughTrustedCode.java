// expect: race sun.util.calendar.ZoneInfo
// expect: race java.lang.IllegalStateException
// expect: race java.util.concurrent.ArrayBlockingQueue$Itr
// expect: race java.util.concurrent.ConcurrentSkipListMap$KeyIterator
// expect: race java.util.concurrent.ConcurrentSkipListMap$SubMap$SubMapValueIterator
// expect: race java.util.concurrent.LinkedTransferQueue$Itr
// expect: race java.lang.StringBuilder
// expect: race int[]
// expect: race java.lang.Thread[]
// expect: race java.lang.reflect.Method[]
// expect: race java.util.HashSet
// expect: race java.util.HashMap
// lines: all
// One side of each race, or both, is in JDK code that is trusted with its own data.
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Currency;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TimeZone;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.atomic.AtomicReference;

public class ThroughTrustedCode {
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

    static void shareIterator(Iterable<?> items) throws Exception {
        Iterator<?> iterator = items.iterator();
        together(() -> iterator.next(), () -> iterator.hasNext()); // RACE
    }

    static void iterators() throws Exception {
        List<Integer> items = List.of(1, 2, 3);
        shareIterator(new ArrayBlockingQueue<>(3, false, items));
        shareIterator(new ConcurrentSkipListSet<>(items));
        shareIterator(new ConcurrentSkipListMap<>(Map.of(1, 1, 2, 2)).headMap(5).values());
        shareIterator(new LinkedTransferQueue<>(items));
    }

    static void builders() throws Exception {
        StringBuilder text = new StringBuilder("text");
        together(() -> text.setCharAt(0, 'n'), () -> text.toString()); // RACE
        StringBuilder searched = new StringBuilder("text");
        together(() -> searched.indexOf("x"), () -> searched.reverse()); // RACE
        StringBuilder wide = new StringBuilder("\u03b1\u03b2");
        together(() -> wide.setCharAt(1, 'n'), () -> wide.charAt(1)); // RACE
    }

    static void results() throws Exception {
        Method[] methods = Runnable.class.getMethods();
        together(() -> Arrays.fill(methods, methods[0]), () -> Arrays.toString(methods)); // RACE
        Set<Currency> currencies = Currency.getAvailableCurrencies();
        together(() -> currencies.clear(), () -> currencies.size()); // RACE
        Map<Thread, StackTraceElement[]> stacks = Thread.getAllStackTraces();
        together(() -> stacks.clear(), () -> stacks.get(Thread.currentThread())); // RACE
    }

    public static void main(String[] args) throws Exception {
        TimeZone zone = TimeZone.getTimeZone("Europe/Paris");
        together(() -> zone.setRawOffset(0), () -> zone.getRawOffset()); // RACE
        AtomicReference<Exception> failure = new AtomicReference<>();
        together(() -> failure.setOpaque(new IllegalStateException("failed")), () -> { // RACE
            while (failure.getOpaque() == null) Thread.onSpinWait();
            failure.getOpaque().getMessage(); // RACE
        });
        int[] sums = {1, 2, 3, 4};
        together(() -> Arrays.parallelPrefix(sums, Integer::sum), () -> Arrays.hashCode(sums)); // RACE
        Thread[] threads = new Thread[8];
        together(() -> Thread.enumerate(threads), () -> threads.clone()); // RACE
        iterators();
        builders();
        results();
        System.out.println("done");
    }
}
