// expect: clean
// Objects that trusted JDK code works on are shared in the ways that are safe.
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Iterator;
import java.util.List;
import java.util.TimeZone;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentSkipListSet;

public class TrustedCodeShared {
    static final long FAR_FUTURE = 4_000_000_000_000L;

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

    static void both(Use use) throws Exception {
        together(use, use);
    }

    static void iterators() throws Exception {
        BlockingQueue<Integer> queue = new ArrayBlockingQueue<>(4);
        both(() -> {
            for (int i = 0; i < 40; i++) {
                queue.offer(i);
                for (Iterator<Integer> own = queue.iterator(); own.hasNext(); ) {
                    if (own.next() % 3 == 0) own.remove();
                }
                queue.poll();
            }
        });
        Iterator<Integer> shared = new ConcurrentSkipListSet<>(List.of(1, 2)).iterator();
        both(() -> {
            synchronized (shared) {
                shared.next();
            }
        });
    }

    public static void main(String[] args) throws Exception {
        TimeZone zone = TimeZone.getTimeZone("America/New_York");
        both(() -> {
            ((TimeZone) zone.clone()).getOffset(FAR_FUTURE);
            zone.getOffset(FAR_FUTURE);
            zone.toZoneId();
            Calendar.getInstance(zone).setTimeInMillis(FAR_FUTURE);
            TimeZone.getTimeZone("Asia/Tokyo").setRawOffset(0);
        });
        Exception failure = new Exception("failed");
        both(() -> {
            failure.addSuppressed(new Exception());
            failure.setStackTrace(failure.getStackTrace());
            failure.printStackTrace(new java.io.PrintWriter(new java.io.StringWriter()));
        });
        StringBuilder text = new StringBuilder("\u03b1bcd");
        both(() -> text.toString());
        together(() -> text.setCharAt(0, 'n'), () -> text.charAt(1));
        int[] sums = {1, 2, 3, 4, 5, 6};
        together(() -> Arrays.parallelPrefix(sums, 0, 3, Integer::sum), () -> sums[3] = sums[0]);
        Thread[] threads = new Thread[64];
        together(() -> Thread.enumerate(threads), () -> threads[63] = null);
        both(() -> Arrays.fill(Runnable.class.getMethods(), (Method) null));
        iterators();
        System.out.println(Arrays.toString(sums));
    }
}
