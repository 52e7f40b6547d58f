// units: 2000, in phases of 2000
// A pipeline. Parsers take lines from a bounded queue, and futures enrich and store the records.
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.logging.Logger;

public class Ingest {
    static final Logger LOG = Logger.getLogger("ingest");
    static final int LINES = 2000;
    static final int PARSERS = 3;

    static final class Reading {
        int number;
        String sensor;
        long value;
    }

    final BlockingQueue<String> lines = new ArrayBlockingQueue<>(64);
    final ExecutorService workers = Executors.newFixedThreadPool(4);
    final Map<String, Long> totals = new ConcurrentHashMap<>();
    final AtomicLong bytes = new AtomicLong();
    final CountDownLatch stored = new CountDownLatch(LINES);

    Reading parse(String line) {
        String[] fields = line.split(",");
        Reading reading = new Reading();
        reading.number = Integer.parseInt(fields[0]);
        // PLACE reading.number
        reading.sensor = fields[1];
        reading.value = Long.parseLong(fields[2]);
        bytes.addAndGet(line.length());
        return reading;
    }

    Reading enrich(Reading reading) {
        // PLACE reading.number
        for (int i = 0; i < 200; i++) reading.value = reading.value * 31 % 1_000_003;
        if (reading.value % 10 == 0) LOG.warning("outlier from " + reading.sensor);
        // PLACE reading.number
        return reading;
    }

    void store(Reading reading) {
        totals.merge(reading.sensor, reading.value, Long::sum);
        // PLACE reading.number
        stored.countDown();
    }

    void parseAll() {
        try {
            for (String line = lines.take(); !line.isEmpty(); line = lines.take()) {
                CompletableFuture.completedFuture(parse(line))
                        .thenApplyAsync(this::enrich, workers)
                        .thenAcceptAsync(this::store, workers);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    public static void main(String[] args) throws Exception {
        LOG.setUseParentHandlers(false);
        Ingest ingest = new Ingest();
        for (int i = 0; i < PARSERS; i++) new Thread(ingest::parseAll).start();
        for (int i = 0; i < LINES; i++) {
            ingest.lines.put(i + ",sensor" + i * 7 % 40 + "," + i * 13);
            if (i % 250 == 249) Thread.sleep(50);
        }
        for (int i = 0; i < PARSERS; i++) ingest.lines.put("");
        ingest.stored.await();
        ingest.workers.shutdown();
    }
}
