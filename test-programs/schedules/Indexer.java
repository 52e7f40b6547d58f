// The paper's Indexer: threads claim slots of one table, and no two ever want the same slot.
// expect: clean
import java.util.concurrent.atomic.AtomicIntegerArray;

public class Indexer {
    static final AtomicIntegerArray TABLE = new AtomicIntegerArray(128);

    static void insertAll(int id) {
        for (int message = 1; message <= 4; message++) {
            int value = message * 11 + id;
            int slot = value * 7 % TABLE.length();
            while (!TABLE.compareAndSet(slot, 0, value)) slot = (slot + 1) % TABLE.length();
        }
    }

    public static void main(String[] args) throws InterruptedException {
        Thread[] threads = new Thread[8];
        for (int i = 0; i < threads.length; i++) {
            int id = i;
            threads[i] = new Thread(() -> insertAll(id));
            threads[i].start();
        }
        for (Thread thread : threads) thread.join();
    }
}
