// units: 1600, in phases of 1600
// A server. Requests come alone or in bursts to one pool, which logs, counts and updates the stock.
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.logging.Formatter;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;

public class Shop {
    static final Logger LOG = Logger.getLogger("shop");

    static final class Stock {
        private int sold;

        synchronized void sell(int count) {
            sold += count;
        }
    }

    final Map<Integer, Stock> stock = new ConcurrentHashMap<>();
    final Map<Integer, Integer> discounts = new HashMap<>();
    final ReadWriteLock discountLock = new ReentrantReadWriteLock();
    final Random random = new Random(1);
    final AtomicLong orderNumbers = new AtomicLong();
    final AtomicInteger inFlight = new AtomicInteger();
    final LongAdder revenue = new LongAdder();

    int priceOf(int product, int request) {
        discountLock.readLock().lock();
        try {
            // PLACE request
            return 100 + product - discounts.getOrDefault(product, 0);
        } finally {
            discountLock.readLock().unlock();
        }
    }

    void handle(int request) {
        // PLACE request
        inFlight.incrementAndGet();
        LOG.info("request " + request);
        // PLACE request
        int product = random.nextInt(50);
        int price = priceOf(product, request);
        if (request % 3 == 0) {
            long order = orderNumbers.incrementAndGet();
            stock.computeIfAbsent(product, key -> new Stock()).sell(1);
            revenue.add(price);
            LOG.info("order " + order);
        }
        // PLACE request
        inFlight.decrementAndGet();
        // PLACE request
    }

    void changeDiscount() {
        discountLock.writeLock().lock();
        try {
            discounts.put(random.nextInt(50), random.nextInt(20));
        } finally {
            discountLock.writeLock().unlock();
        }
    }

    public static void main(String[] args) throws Exception {
        LOG.setUseParentHandlers(false);
        LOG.addHandler(new StreamHandler(OutputStream.nullOutputStream(), new Formatter() {
            @Override public String format(LogRecord record) {
                return record.getMessage();
            }
        }));
        Shop shop = new Shop();
        ExecutorService pool = Executors.newFixedThreadPool(6);
        ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
        timer.scheduleAtFixedRate(() -> LOG.info(shop.inFlight.get() + " " + shop.revenue.sum()), 1, 1, TimeUnit.SECONDS);
        timer.scheduleAtFixedRate(shop::changeDiscount, 0, 700, TimeUnit.MILLISECONDS);
        Random arrivals = new Random(2);
        for (int i = 0; i < 1600; i++) {
            int request = i;
            pool.execute(() -> shop.handle(request));
            boolean isBurst = i / 100 % 2 == 1;
            if (!isBurst || arrivals.nextInt(10) == 0) Thread.sleep(1 + arrivals.nextInt(30));
        }
        pool.shutdown();
        pool.awaitTermination(1, TimeUnit.MINUTES);
        timer.shutdownNow();
    }
}
