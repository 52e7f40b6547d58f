// The only non-daemon thread waits with no timeout, but a daemon wakes it in the end.
// expect: clean
import java.util.concurrent.CountDownLatch;

public class WokenByDaemon {
    public static void main(String[] args) throws InterruptedException {
        CountDownLatch done = new CountDownLatch(300);
        Thread daemon = new Thread(() -> {
            try {
                while (true) {
                    Thread.sleep(1);
                    done.countDown();
                }
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
        });
        daemon.setDaemon(true);
        daemon.start();
        done.await();
        System.out.println("woken");
    }
}
