// Many virtual threads sleep, wait on one monitor and are notified one by one.
// release: 21
// expect: clean
import java.util.ArrayList;
import java.util.List;

public class ThousandsOfVirtualThreads {
    static final Object LOCK = new Object();
    static int tickets;
    static long sum;

    static void work(int number) {
        try {
            Thread.sleep(number % 97);
            synchronized (LOCK) {
                while (tickets == 0) LOCK.wait();
                tickets--;
                sum += number;
            }
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    public static void main(String[] args) throws Exception {
        int count = Integer.getInteger("threads", 2000);
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int number = i;
            threads.add(Thread.startVirtualThread(() -> work(number)));
        }
        Thread.sleep(200);
        for (int i = 0; i < count; i++) {
            synchronized (LOCK) {
                tickets++;
                LOCK.notify();
            }
        }
        for (Thread thread : threads) thread.join();
        System.out.println(sum);
    }
}
