// Joining oneself is a way to wait for an interrupt, which a daemon brings in the end.
// expect: clean
public class JoinsItself {
    public static void main(String[] args) {
        Thread main = Thread.currentThread();
        Thread daemon = new Thread(() -> {
            for (int i = 0; i < 600; i++) java.util.concurrent.locks.LockSupport.parkNanos(100_000);
            main.interrupt();
        });
        daemon.setDaemon(true);
        daemon.start();
        try {
            main.join();
        } catch (InterruptedException e) {
            System.out.println("interrupted");
        }
    }
}
