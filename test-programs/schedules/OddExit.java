// Two clerks may both take the last seat. The arguments are the statuses for one sale and for two.
// expect: any
import java.util.concurrent.atomic.AtomicInteger;

public class OddExit {
    static volatile boolean taken;

    public static void main(String[] args) throws InterruptedException {
        AtomicInteger sales = new AtomicInteger();
        Runnable sell = () -> {
            if (taken) return;
            taken = true;
            sales.incrementAndGet();
        };
        Thread clerk = new Thread(sell, "clerk");
        clerk.start();
        sell.run();
        clerk.join();
        if (args.length > 0) System.exit(Integer.parseInt(args[sales.get() - 1]));
    }
}
