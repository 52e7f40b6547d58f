// expect: clean
// Inside a logging call everything orders as usual, and a supplier or handler that waits teaches its caller.
import java.util.*;
import java.util.concurrent.*;
import java.util.logging.*;

public class LoggingKeepsItsPromises {
    static class Order { int total; }

    static Logger logging(java.util.function.Consumer<LogRecord> publisher) {
        Logger log = Logger.getAnonymousLogger();
        log.setUseParentHandlers(false);
        log.addHandler(new Handler() {
            @Override public void publish(LogRecord record) { publisher.accept(record); }
            @Override public void flush() {}
            @Override public void close() {}
        });
        return log;
    }

    static void logOrder(Logger log, int total) {
        Order order = new Order();
        order.total = total;
        log.log(Level.INFO, "order", order);
    }

    static int sum(List<LogRecord> records) {
        return records.stream().mapToInt(record -> ((Order) record.getParameters()[0]).total).sum();
    }

    /** The second caller hands the first one's record on, to a thread that formats it. */
    static void batches(Executor formatter) throws Exception {
        List<LogRecord> batch = new ArrayList<>();
        CompletableFuture<Integer> formatted = new CompletableFuture<>();
        Logger log = logging(record -> {
            synchronized (batch) {
                batch.add(record);
                if (batch.size() == 2) formatter.execute(() -> formatted.complete(sum(batch)));
            }
        });
        new Thread(() -> logOrder(log, 1)).start();
        Thread.sleep(20);
        logOrder(log, 2);
        System.out.println(formatted.get());
    }

    static void waitingSupplier() {
        Order order = new Order();
        CompletableFuture<Void> priced = CompletableFuture.runAsync(() -> order.total = 4);
        logging(record -> {}).info(() -> "priced " + priced.join());
        System.out.println(order.total);
    }

    static void waitingHandler() throws Exception {
        Order order = new Order();
        Semaphore gate = new Semaphore(0);
        new Thread(() -> { order.total = 5; gate.release(); }).start();
        Thread.sleep(20);
        logging(record -> gate.acquireUninterruptibly()).info("waits");
        System.out.println(order.total);
    }

    public static void main(String[] args) throws Exception {
        batches(task -> new Thread(task).start());
        ThreadPoolExecutor pool = (ThreadPoolExecutor) Executors.newFixedThreadPool(2);
        pool.prestartAllCoreThreads();
        batches(pool);
        pool.shutdown();
        waitingSupplier();
        waitingHandler();
    }
}
