// units: 3840, in phases of 64
// A test suite. Each test calls one service from new threads, from a shared pool or from futures.
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Logger;

public class Suite {
    static final Logger LOG = Logger.getLogger("suite");
    static final ExecutorService POOL = Executors.newFixedThreadPool(4);
    static final int CALLS = 64;

    static final class Sessions {
        final Map<Integer, String> tokens = new ConcurrentHashMap<>();
        final List<String> audit = new ArrayList<>();
        final AtomicInteger logins = new AtomicInteger();

        String logIn(int call) {
            // PLACE call
            String token = tokens.computeIfAbsent(call % 16, user -> Integer.toHexString(user * 7919));
            logins.incrementAndGet();
            // PLACE call
            if (call % 4 == 0) {
                synchronized (audit) {
                    audit.add(token);
                }
            }
            LOG.info(token);
            // PLACE call
            return token;
        }
    }

    static void fromThreads(Sessions sessions, int first) throws Exception {
        List<Thread> threads = new ArrayList<>();
        for (int t = 0; t < 4; t++) {
            int own = t;
            threads.add(new Thread(() -> {
                for (int call = own; call < CALLS; call += 4) sessions.logIn(first + call);
            }));
        }
        for (Thread thread : threads) thread.start();
        for (Thread thread : threads) thread.join();
    }

    static void fromPool(Sessions sessions, int first) throws Exception {
        List<Callable<String>> calls = new ArrayList<>();
        for (int i = 0; i < CALLS; i++) {
            int call = first + i;
            calls.add(() -> sessions.logIn(call));
        }
        POOL.invokeAll(calls);
    }

    static void fromFutures(Sessions sessions, int first) {
        CompletableFuture<?>[] futures = new CompletableFuture<?>[CALLS];
        for (int i = 0; i < CALLS; i++) {
            int call = first + i;
            futures[i] = CompletableFuture.supplyAsync(() -> sessions.logIn(call));
        }
        CompletableFuture.allOf(futures).join();
    }

    public static void main(String[] args) throws Exception {
        LOG.setUseParentHandlers(false);
        for (int test = 0; test < 60; test++) {
            Sessions sessions = new Sessions();
            switch (test % 3) {
                case 0 -> fromThreads(sessions, test * CALLS);
                case 1 -> fromPool(sessions, test * CALLS);
                default -> fromFutures(sessions, test * CALLS);
            }
            if (sessions.logins.get() != CALLS) throw new AssertionError("test " + test);
        }
        POOL.shutdown();
    }
}
