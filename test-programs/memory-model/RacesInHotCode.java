// Races that come only after compiled code has learnt to leave checks out: on a table that was all
// repeats, at the end of a steady loop, in a new epoch, and on objects that share one shadow.
// tiers: all
// expect: race int[]
// expect: race double[]
// expect: race RacesInHotCode$Point[]
// expect: race RacesInHotCode$Point.x
// expect: race RacesInHotCode$Point.y
// expect: race RacesInHotCode$Point.z
public class RacesInHotCode {
    static final int HOT = 4000;
    static final int[] table = new int[32];
    static final double[][] grid = new double[2][HOT];
    static final Point[] points = new Point[HOT];
    static final Point shared = new Point(0, 0);
    static final Object lock = new Object();
    static final Object elsewhere = new Object();

    static final class Point {
        int x;
        int y;
        int z;

        Point(int x, int y) {
            this.x = x;
            this.y = y; // RACE
            this.z = x + y; // RACE
        }

        int x() {
            return x; // RACE
        }
    }

    static int lookUp(int count) {
        int sum = 0;
        for (int n = 0; n < count; n++) {
            sum += table[n * n * 7 + n & 31] + table[n & 31]; // RACE
        }
        return sum;
    }

    static void fill(int row) {
        try {
            for (int n = 0; ; n++) {
                grid[row][n] = 1000 / (HOT - 9 - n); // RACE
            }
        } catch (ArithmeticException e) {
            System.out.println("filled");
        }
    }

    /** The release between the two reads ends the span, so the second is no repeat. */
    static int readAround(Point point, Object released) {
        int before = point.x();
        synchronized (released) {
        }
        return before + point.x();
    }

    public static void main(String[] args) throws InterruptedException {
        Thread late = new Thread(() -> {
            try {
                Thread.sleep(1000);
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
            synchronized (lock) {
            }
            table[17] = 1; // RACE
            grid[1][HOT - 9] = 1;
            grid[1][HOT - 10] = 1; // RACE
            shared.x = 1; // RACE
            Point last = points[HOT - 1]; // RACE
            last.y = 1; // RACE
            last.z = 1; // RACE
        });
        late.start();
        lookUp(HOT);
        for (int n = 0; n < HOT; n++) {
            readAround(shared, elsewhere);
        }
        readAround(shared, lock);
        for (int n = 0; n < HOT; n++) {
            points[n] = new Point(n, n); // RACE
        }
        lookUp(HOT);
        fill(0);
        fill(1);
        late.join();
    }
}
