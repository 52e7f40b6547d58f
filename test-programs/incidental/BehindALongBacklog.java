// expect: race BehindALongBacklog.sum
// No worker ever waits, so only the new code at the end of the queue makes the slices short again.
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

public class BehindALongBacklog {
    static int sum;

    static void compute() {
        long hash = 1;
        for (int i = 0; i < 20_000; i++) hash = hash * 31 + i;
    }

    public static void main(String[] args) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(4);
        CountDownLatch queued = new CountDownLatch(1);
        for (int i = 0; i < 4; i++) {
            pool.submit(() -> {
                queued.await();
                return null;
            });
        }
        for (int i = 0; i < 1000; i++) pool.execute(BehindALongBacklog::compute);
        for (int i = 0; i < 8; i++) pool.execute(() -> sum++); // RACE
        queued.countDown();
        pool.shutdown();
        System.out.println(pool.awaitTermination(1, TimeUnit.MINUTES));
    }
}
