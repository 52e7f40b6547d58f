// Two threads wait for different things on one monitor, and `notify` may wake the wrong one.
// expect: deadlock
public class WrongWaiterNotified {
    static final Object LOCK = new Object();
    static int turn;

    static void take(int own) {
        synchronized (LOCK) {
            try {
                while (turn != own) LOCK.wait();
            } catch (InterruptedException e) {
                return;
            }
            turn++;
            LOCK.notify();
        }
    }

    public static void main(String[] args) {
        new Thread(() -> take(1), "second").start();
        new Thread(() -> take(2), "third").start();
        take(0);
    }
}
