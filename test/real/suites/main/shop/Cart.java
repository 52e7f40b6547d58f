package shop;

public class Cart {
    private int total;

    public void add() {
        total++;
    }

    public synchronized void addSafely() {
        total++;
    }

    public int total() {
        return total;
    }

    public static void inTwoThreads(Runnable work) throws InterruptedException {
        Thread other = new Thread(work);
        other.start();
        work.run();
        other.join();
    }
}
