// The failure comes only after a long sleep, while main spins. The stress tests search for it.
// expect: any
public class FailureAfterSpinning {
    static volatile boolean done;

    public static void main(String[] args) {
        new Thread(() -> {
            try {
                Thread.sleep(1000);
            } catch (InterruptedException e) {
                return;
            }
            done = true;
        }).start();
        while (!done) Thread.yield();
        throw new IllegalStateException("the flag was set");
    }
}
