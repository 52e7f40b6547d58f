import java.util.Random;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CyclicBarrier;

// Conway's game of life on a torus. Each thread computes a band of rows, and a barrier swaps the grids.
// Stresses indices that do not rise in step with a loop: rows wrap by a remainder, columns by a mask.
public class Life {
    static final int THREADS = 4;
    static final int HEIGHT = 500;
    static final int WIDTH = 512;
    static final int GENERATIONS_PER_SCALE = 85;

    private byte[] cells = new byte[HEIGHT * WIDTH];
    private byte[] next = new byte[HEIGHT * WIDTH];
    private final CyclicBarrier barrier = new CyclicBarrier(THREADS, this::swap);

    private void swap() {
        byte[] old = cells;
        cells = next;
        next = old;
    }

    private void computeRow(int y) {
        int above = (y + HEIGHT - 1) % HEIGHT * WIDTH;
        int row = y * WIDTH;
        int below = (y + 1) % HEIGHT * WIDTH;
        for (int x = 0; x < WIDTH; x++) {
            int left = (x - 1) & (WIDTH - 1);
            int right = (x + 1) & (WIDTH - 1);
            int neighbours = cells[above + left] + cells[above + x] + cells[above + right]
                    + cells[row + left] + cells[row + right]
                    + cells[below + left] + cells[below + x] + cells[below + right];
            boolean lives = neighbours == 3 || (neighbours == 2 && cells[row + x] == 1);
            next[row + x] = (byte) (lives ? 1 : 0);
        }
    }

    private void computeBand(int band, int generations) {
        try {
            for (int generation = 0; generation < generations; generation++) {
                for (int y = band * HEIGHT / THREADS; y < (band + 1) * HEIGHT / THREADS; y++) {
                    computeRow(y);
                }
                barrier.await();
            }
        } catch (InterruptedException | BrokenBarrierException e) {
            throw new IllegalStateException(e);
        }
    }

    public static void main(String[] args) throws InterruptedException {
        int scale = args.length > 0 ? Integer.parseInt(args[0]) : 10;
        Life life = new Life();
        Random random = new Random(3);
        for (int at = 0; at < life.cells.length; at++) {
            life.cells[at] = (byte) (random.nextInt(3) == 0 ? 1 : 0);
        }
        Thread[] workers = new Thread[THREADS];
        for (int id = 0; id < THREADS; id++) {
            int band = id;
            workers[id] = new Thread(() -> life.computeBand(band, scale * GENERATIONS_PER_SCALE));
            workers[id].start();
        }
        for (Thread worker : workers) {
            worker.join();
        }

        long checksum = 0;
        for (byte cell : life.cells) {
            checksum = checksum * 31 + cell;
        }
        System.out.println("Life checksum " + checksum);
    }
}
