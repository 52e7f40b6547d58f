// The racing accesses come only once their loops have been compiled, at one index of many.
// expect: race double[]
// expect: race RaceInHotLoop.total
public class RaceInHotLoop {
    static final double[] cells = new double[40_001];
    long total;

    void fill(int from, int to) {
        for (int i = from; i <= to; i++) {
            cells[i] += i; // RACE
            if (i % 10_000 == 9_999) total += i; // RACE
        }
    }

    public static void main(String[] args) throws InterruptedException {
        RaceInHotLoop shared = new RaceInHotLoop();
        Thread low = new Thread(() -> shared.fill(0, 20_000));
        low.start();
        shared.fill(20_000, 40_000);
        low.join();
        System.out.println("done");
    }
}
