// There is one waiter and one notification, so only a spurious wake-up gets past the `if` too soon.
// expect: failure
public class SpuriousWakeUp {
    static boolean ready;

    static synchronized void announce() {
        ready = true;
        SpuriousWakeUp.class.notify();
    }

    public static synchronized void main(String[] args) throws InterruptedException {
        new Thread(SpuriousWakeUp::announce, "announcer").start();
        if (!ready) SpuriousWakeUp.class.wait();
        assert ready;
    }
}
