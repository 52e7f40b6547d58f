// However time passes, it never runs backwards, and no thread is held up for two seconds.
// expect: clean
public class PatientDeadline {
    static volatile boolean done;

    public static void main(String[] args) throws InterruptedException {
        new Thread(() -> done = true, "worker").start();
        long start = System.nanoTime();
        for (long last = start; !done; Thread.sleep(1)) {
            long now = System.nanoTime();
            assert now >= last && now - start < 2_000_000_000L;
            last = now;
        }
    }
}
