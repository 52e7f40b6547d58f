// A thread that is alone leaves no record of its accesses. These races stand at the edges of that:
// just after a start, against a thread that has ended unseen, and against a finalizer.
// tiers: all
// lines: all
// expect: race SoleThreadHidesNothing.afterStart
// expect: race SoleThreadHidesNothing.leftBehind
// expect: race SoleThreadHidesNothing.cleaned
// expect: race int[]
// expect: race long[]
// expect: race java.lang.StringBuilder
public class SoleThreadHidesNothing {
    static final int HOT = 20_000;
    int afterStart;
    int leftBehind;
    int cleaned;
    final int[] small = new int[8];
    final long[] large = new long[HOT];
    final StringBuilder text = new StringBuilder();

    void work(int turn) {
        afterStart = turn; // RACE
        small[turn & 7] = turn; // RACE
        large[turn] = turn; // RACE
        text.append('x'); // RACE
    }

    /** The loop that ran alone goes on, in the same compiled code, beside a reader. */
    void startsInMidLoop() throws InterruptedException {
        Thread reader = new Thread(() -> {
            pause();
            long sum = afterStart + small[7] + large[HOT - 1] + text.length(); // RACE
        });
        for (int turn = 0; turn < HOT; turn++) {
            if (turn == HOT - 1) reader.start();
            work(turn);
        }
        reader.join();
    }

    void outlivesAThread() {
        new Thread(() -> leftBehind = 1).start(); // RACE
        pause();
        leftBehind++; // RACE
    }

    void collects() {
        new Object() {
            @Override
            @SuppressWarnings({"deprecation", "removal"})
            protected void finalize() {
                cleaned++; // RACE
            }
        };
        System.gc();
        cleaned++; // RACE
        pause();
    }

    static void pause() {
        try {
            Thread.sleep(100);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    public static void main(String[] args) throws InterruptedException {
        new SoleThreadHidesNothing().startsInMidLoop();
        new SoleThreadHidesNothing().outlivesAThread();
        new SoleThreadHidesNothing().collects();
    }
}
