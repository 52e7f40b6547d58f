// Hot calls of small methods, which the compiler inlines, and each way of leaving one in the middle.
// tiers: all
// expect: clean
import java.util.Arrays;

public class InlinedCalls {
    static final int HOT = 3000;

    static class Shape {
        long sides;

        long weight(int factor) {
            return sides * factor;
        }
    }

    static class Square extends Shape {}

    static class Heavy extends Shape {
        @Override
        long weight(int factor) {
            return -super.weight(factor + 1);
        }
    }

    static class Late {
        static final int[] TABLE = {announce(), 2};

        static int announce() {
            System.out.println("initialized inside an inlined call");
            return 1;
        }
    }

    static final class Counter {
        int value;

        synchronized int add(int amount) {
            value += 100 / amount;
            return value;
        }
    }

    static final class Span {
        int from;
        long to;

        Span(int from, long to) {
            this.from = from;
            this.to = to;
        }
    }

    static int element(int[] values, int index) {
        return values[index];
    }

    static double scaled(int[] values, int index, double factor) {
        factor += 0.5;
        return factor * element(values, index);
    }

    static int orDefault(int[] values, int index) {
        try {
            return element(values, index);
        } catch (ArrayIndexOutOfBoundsException e) {
            return -index;
        }
    }

    static int rarely(int n) {
        return n == HOT - 7 ? Late.TABLE[1] : n & 1;
    }

    static int order(double a, double b, long c, long d) {
        return (a < b ? 1 : 0) + (a >= b ? 2 : 0) + (a != b ? 4 : 0) + (c <= d ? 8 : 0) + (c > d ? 16 : 0);
    }

    static int next(int depth) {
        return descend(depth + 1);
    }

    static int descend(int depth) {
        return depth == 1500 ? 0 : 1 + next(depth);
    }

    static void describe(RuntimeException e) {
        System.out.println(e + " " + Arrays.toString(e.getStackTrace()));
    }

    static void failures() {
        int[] values = {3, 4, 5};
        double sum = 0;
        for (int n = 0; n < HOT; n++) {
            try {
                sum = sum / 2 + n + scaled(n == HOT - 2 ? null : values, n == HOT - 3 ? -1 : n % 3, n);
            } catch (RuntimeException e) {
                describe(e);
            }
            sum += orDefault(values, n < HOT - 50 ? 1 : n % 5) + rarely(n);
        }
        System.out.println(sum);
    }

    /** Each object is allocated before its constructor's arguments, which may leave compiled code. */
    static void allocations() {
        int[] values = {3, 4, 5};
        Span kept = null;
        long sum = 0;
        for (int n = 0; n < HOT; n++) {
            Span span = new Span(orDefault(values, n < HOT - 50 ? 1 : n % 5), n % 7 == 0 ? n : -n);
            sum = sum * 31 + span.from + new Span(n, span.to).to;
            kept = n % 100 == 0 || n == HOT - 1 ? span : kept;
        }
        System.out.println(sum + " " + kept.from + " " + kept.to);
    }

    static void receivers() {
        Shape[] shapes = {new Shape(), new Square(), new Heavy()};
        long sum = 0;
        for (int n = 0; n < 3 * HOT; n++) {
            Shape shape = shapes[n % (1 + n / HOT)];
            shape.sides += 1L << 31;
            sum = sum * 31 + shape.weight(n);
        }
        System.out.println(sum);
    }

    static void monitors() throws InterruptedException {
        Counter counter = new Counter();
        Runnable adding = () -> {
            for (int n = HOT; n >= 0; n--) {
                try {
                    counter.add(n);
                } catch (ArithmeticException e) {
                    System.out.println("still held: " + Thread.holdsLock(counter));
                }
            }
        };
        Thread other = new Thread(adding);
        other.start();
        adding.run();
        other.join();
        System.out.println(counter.value);
    }

    static void comparisons() {
        double[] doubles = {-0.0, 0.0, 1, Double.NaN};
        long[] longs = {Long.MIN_VALUE, -1, 0, 1L << 31, 1L << 32};
        long sum = 0;
        for (int n = 0; n < HOT; n++) {
            sum = sum * 31 + order(doubles[n & 3], doubles[n >> 2 & 3], longs[n % 5], longs[n / 5 % 5]);
        }
        System.out.println(sum);
    }

    public static void main(String[] args) throws InterruptedException {
        failures();
        allocations();
        receivers();
        monitors();
        comparisons();
        System.out.println(descend(0) + descend(1));
    }
}
