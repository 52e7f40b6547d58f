// Hot loops sweep arrays up to, and not over, what another thread writes, and end in every way.
// Only the last pair of sweeps overlaps, by one element.
// expect: race long[]
public class SweepsEndExactly {
    static final int SIZE = 30_000;
    static final int[] source = new int[SIZE];
    final double[] halves = new double[SIZE];

    void fillHalf(int from, int to) {
        for (int i = from; i < to; i++) halves[i] = source[i];
    }

    static void everyThird(byte[] bytes, int last) {
        for (int i = last; i >= 0; i -= 3) bytes[i]++;
    }

    static void untilMarked(int[] counts, int[] marks) {
        for (int i = 0; ; i++) {
            if (marks[i] != 0) return;
            counts[i + 1] = i;
        }
    }

    static void untilThrown(float[] shares, int stop) {
        try {
            for (int i = 0; ; i++) shares[i] = 1 / (stop - i);
        } catch (ArithmeticException expected) {
            // The element at stop is not written.
        }
    }

    static void fill(long[] cells, int from, int to) {
        for (int i = from; i <= to; i++) cells[i] = i; // RACE
    }

    public static void main(String[] args) throws InterruptedException {
        SweepsEndExactly shared = new SweepsEndExactly();
        byte[] bytes = new byte[SIZE];
        int[] counts = new int[SIZE];
        int[] marks = new int[SIZE];
        float[] shares = new float[SIZE];
        long[] cells = new long[SIZE];
        marks[20_000] = 1;
        Thread other = new Thread(() -> {
            shared.fillHalf(SIZE / 2, SIZE);
            everyThird(bytes, SIZE - 2);
            counts[0] = counts[20_001] = 1;
            shares[20_000] = 1;
            fill(cells, 20_000, SIZE - 1);
        });
        other.start();
        shared.fillHalf(0, SIZE / 2);
        everyThird(bytes, SIZE - 1);
        untilMarked(counts, marks);
        untilThrown(shares, 20_000);
        fill(cells, 0, 20_000);
        other.join();
        System.out.println("done");
    }
}
