// No lock is involved, and the only threads that ever wake are the JDK's cleaner and a timer.
// expect: deadlock
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.CountDownLatch;

public class LatchNeverCounted {
    public static void main(String[] args) throws InterruptedException {
        new Timer(true).schedule(new TimerTask() {
            @Override
            public void run() {}
        }, 1000, 1000);
        new CountDownLatch(1).await();
    }
}
