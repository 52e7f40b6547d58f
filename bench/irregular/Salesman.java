import java.util.Random;

// Shortest round trips through a few cities, by branch and bound. Threads take maps from a board.
// Stresses recursion over small arrays, the fields of a subclass of Thread, and an occasional lock.
public class Salesman {
    static final int THREADS = 4;
    static final int CITIES = 12;
    static final int MAPS_PER_SCALE = 3;

    static final class Board {
        private final int[][][] maps;
        private final int[] shortest;
        private int taken;

        Board(int[][][] maps) {
            this.maps = maps;
            this.shortest = new int[maps.length];
        }

        synchronized int take() {
            return taken < maps.length ? taken++ : -1;
        }

        synchronized void improve(int map, int length) {
            shortest[map] = length;
        }
    }

    static final class Solver extends Thread {
        private final Board board;
        private final boolean[] visited = new boolean[CITIES];
        private final int[] tour = new int[CITIES];
        private int[][] distances;
        private int map;
        private int best;
        private long steps;

        Solver(Board board) {
            this.board = board;
        }

        @Override
        public void run() {
            visited[0] = true;
            while ((map = board.take()) >= 0) {
                distances = board.maps[map];
                best = Integer.MAX_VALUE;
                extend(1, 0);
            }
        }

        private void extend(int stops, int length) {
            steps++;
            int here = tour[stops - 1];
            if (stops == CITIES) {
                close(length + distances[here][0]);
                return;
            }
            for (int city = 1; city < CITIES; city++) {
                int longer = length + distances[here][city];
                if (!visited[city] && longer < best) {
                    visited[city] = true;
                    tour[stops] = city;
                    extend(stops + 1, longer);
                    visited[city] = false;
                }
            }
        }

        private void close(int length) {
            if (length < best) {
                best = length;
                board.improve(map, length);
            }
        }
    }

    static int[][] randomMap(Random random) {
        int[] x = random.ints(CITIES, 0, 1000).toArray();
        int[] y = random.ints(CITIES, 0, 1000).toArray();
        int[][] distances = new int[CITIES][CITIES];
        for (int from = 0; from < CITIES; from++) {
            for (int to = 0; to < CITIES; to++) {
                distances[from][to] = Math.abs(x[from] - x[to]) + Math.abs(y[from] - y[to]);
            }
        }
        return distances;
    }

    public static void main(String[] args) throws InterruptedException {
        int scale = args.length > 0 ? Integer.parseInt(args[0]) : 10;
        Random random = new Random(7);
        int[][][] maps = new int[scale * MAPS_PER_SCALE][][];
        for (int map = 0; map < maps.length; map++) {
            maps[map] = randomMap(random);
        }
        Board board = new Board(maps);
        Solver[] solvers = new Solver[THREADS];
        for (int id = 0; id < THREADS; id++) {
            solvers[id] = new Solver(board);
            solvers[id].start();
        }

        long checksum = 0;
        for (Solver solver : solvers) {
            solver.join();
            checksum += solver.steps;
        }
        for (int length : board.shortest) {
            checksum = checksum * 31 + length;
        }
        System.out.println("Salesman checksum " + checksum);
    }
}
