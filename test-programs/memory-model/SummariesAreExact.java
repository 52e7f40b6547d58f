// What compiled code keeps of its own accesses must stand for no others: not for another element of
// a short array, another field of a thread, an element beyond a stencil, or another thread's read.
// tiers: all
// lines: all
// expect: race short[]
// expect: race byte[]
// expect: race SummariesAreExact$Worker.last
// expect: race SummariesAreExact$Worker.widelyRead
public class SummariesAreExact {
    static final int HOT = 20_000;
    static final short[] flags = new short[32];
    static final byte[] row = new byte[200];

    static final class Worker extends Thread {
        int first;
        int last;
        int widelyRead;

        void touch(int turn, boolean isLast) {
            first += flags[isLast ? 31 : turn % 31]; // RACE
            if (isLast) first += last; // RACE
        }

        int smooth(int edge) {
            int sum = 0;
            for (int x = 1; x < 100; x++) {
                sum += row[x - 1] + row[x + 1];
                if (x % 7 == 0) sum += row[x == 98 ? edge : x]; // RACE
            }
            return sum;
        }

        @Override
        public void run() {
            for (int turn = 0; turn < HOT; turn++) touch(turn, turn == HOT - 1);
            for (int turn = 0; turn < 200; turn++) first += smooth(turn == 199 ? 101 : 98);
        }
    }

    /** Each reader reads in many epochs. Only one reader's last read is not followed by a release. */
    static void readsInTurn(Worker shared) throws InterruptedException {
        Object[] locks = {new Object(), new Object(), new Object()};
        for (Object lock : locks) {
            new Thread(() -> {
                int sum = 0;
                for (int turn = 0; turn < 50; turn++) {
                    synchronized (lock) { sum += shared.widelyRead; }
                    Thread.yield();
                }
                if (lock == locks[1]) sum += shared.widelyRead; // RACE
            }).start();
        }
        Thread.sleep(300);
        for (Object lock : locks) synchronized (lock) {}
        shared.widelyRead = 1; // RACE
    }

    public static void main(String[] args) throws InterruptedException {
        Worker worker = new Worker();
        worker.start();
        flags[31] = 1; // RACE
        row[101] = 1; // RACE
        worker.last = 1; // RACE
        worker.join();
        readsInTurn(worker);
    }
}
