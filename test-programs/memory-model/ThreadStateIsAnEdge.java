// Finding a thread TERMINATED orders its work, and so does seeing another thread's interrupt flag.
// expect: clean
public class ThreadStateIsAnEdge {
    static int result;
    static int reason;

    public static void main(String[] args) throws InterruptedException {
        Thread worker = new Thread(() -> result = 42);
        worker.start();
        while (worker.getState() != Thread.State.TERMINATED) Thread.onSpinWait();
        System.out.println(result);

        Thread main = Thread.currentThread();
        new Thread(() -> {
            reason = 7;
            main.interrupt();
        }).start();
        while (!main.isInterrupted()) {
            // Spins without yielding.
        }
        System.out.println(reason);
    }
}
