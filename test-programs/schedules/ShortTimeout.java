// A worker that is held up for a moment misses a short timeout.
// expect: failure
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

public class ShortTimeout {
    public static void main(String[] args) throws InterruptedException {
        CountDownLatch ready = new CountDownLatch(1);
        new Thread(ready::countDown, "worker").start();
        assert ready.await(20, TimeUnit.MILLISECONDS) : "the worker was late";
    }
}
