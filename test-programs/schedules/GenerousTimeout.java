// No thread is held up for a whole second.
// expect: clean
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

public class GenerousTimeout {
    public static void main(String[] args) throws InterruptedException {
        CountDownLatch ready = new CountDownLatch(1);
        new Thread(ready::countDown, "worker").start();
        assert ready.await(1000, TimeUnit.MILLISECONDS) : "the worker was late";
    }
}
