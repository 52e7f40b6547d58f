// What was done with an object happens before its finalizer or its cleaner runs.
// expect: clean
import java.lang.ref.Cleaner;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

public class FinalizersAndCleaners {
    static final CountDownLatch finished = new CountDownLatch(2);
    static int finalized;
    static int cleaned;

    static class Resource {
        int handle = 41;

        @Override
        @SuppressWarnings("deprecation")
        protected void finalize() {
            finalized = handle;
            finished.countDown();
        }
    }

    static void abandon(Cleaner cleaner) {
        new Resource();
        int[] state = {7};
        cleaner.register(new Object(), () -> {
            cleaned = state[0];
            finished.countDown();
        });
    }

    public static void main(String[] args) throws InterruptedException {
        abandon(Cleaner.create());
        do {
            System.gc();
        } while (!finished.await(10, TimeUnit.MILLISECONDS));
        System.out.println(finalized + " " + cleaned);
    }
}
