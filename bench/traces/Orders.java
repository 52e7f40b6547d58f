import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** Four threads price orders: short-lived objects, arrays, a locked map and an atomic. No race. */
public class Orders {
    static class Order {
        int item;
        long price;
        final int[] amounts = new int[8];
    }

    static final int[] PRICES = new int[512];
    static final Map<Integer, long[]> TOTALS = new HashMap<>();
    static final AtomicLong DONE = new AtomicLong();

    static void price(int number) {
        Order order = new Order();
        order.item = number * 31 % PRICES.length;
        for (int i = 0; i < order.amounts.length; i++) order.amounts[i] = number + i;
        for (int amount : order.amounts) order.price += amount * PRICES[(order.item + amount) % PRICES.length];
        synchronized (TOTALS) {
            TOTALS.computeIfAbsent(order.item, item -> new long[1])[0] += order.price;
        }
        DONE.incrementAndGet();
    }

    public static void main(String[] args) throws InterruptedException {
        int orders = Integer.parseInt(args[0]);
        for (int i = 0; i < PRICES.length; i++) PRICES[i] = i % 97;
        Thread[] threads = new Thread[4];
        for (int t = 0; t < threads.length; t++) {
            threads[t] = new Thread(() -> {
                for (int number = 0; number < orders / threads.length; number++) price(number);
            });
            threads[t].start();
        }
        for (Thread thread : threads) thread.join();
        System.out.println(DONE.get());
    }
}
