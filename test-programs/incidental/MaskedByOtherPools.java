// expect: race MaskedByOtherPools.scheduled
// expect: race MaskedByOtherPools.forked
// One worker updates a counter, and long after it has gone back to its pool the other does.
import java.util.concurrent.*;

public class MaskedByOtherPools {
    static int scheduled, forked;

    static void inTurn(ExecutorService pool, Runnable update) throws Exception {
        for (String worker : new String[] {"none", "-1", "-2"}) {
            for (int task = 0; task < 2; task++) {
                pool.submit(() -> {
                    Thread.sleep(10);
                    if (Thread.currentThread().getName().endsWith(worker)) update.run();
                    return null;
                });
            }
            Thread.sleep(50);
        }
        pool.shutdown();
        pool.awaitTermination(1, TimeUnit.MINUTES);
    }

    public static void main(String[] args) throws Exception {
        inTurn(Executors.newScheduledThreadPool(2), () -> scheduled++); // RACE
        inTurn(new ForkJoinPool(2), () -> forked++); // RACE
    }
}
