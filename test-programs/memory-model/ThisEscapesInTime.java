// These constructors hand `this` around, but no thread gets it before the final fields are safe.
// expect: race ThisEscapesInTime.latest
// tiers: all
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;

public class ThisEscapesInTime {
    static final AtomicInteger IDS = new AtomicInteger();
    static Numbered latest;
    static volatile boolean isDone;

    static class StartsLast {
        final int limit;
        final int[] table;

        StartsLast(int limit) {
            this.limit = limit;
            table = new int[100];
            table[70] = limit;
            new Thread(this::poll).start();
        }

        void poll() {
            int sum = 0;
            for (int i = 0; i < table.length; i++) sum += table[i] + limit;
            if (sum != 101 * limit) throw new AssertionError();
        }
    }

    static class WaitsForLatch {
        final CountDownLatch ready = new CountDownLatch(1);
        final int limit;

        WaitsForLatch(int limit) {
            new Thread(this::poll).start();
            this.limit = limit;
            ready.countDown();
        }

        void poll() {
            try {
                ready.await();
            } catch (InterruptedException e) {
                return;
            }
            if (limit < 0) throw new AssertionError();
        }
    }

    /** It captures itself, and synchronizes with its reader, but is published only when complete. */
    static class Numbered {
        final IntSupplier doubled = this::twice;
        final int id = IDS.incrementAndGet();
        final int[] digits = {id % 10};

        int twice() {
            return 2 * id + digits[0];
        }
    }

    public static void main(String[] args) throws Exception {
        for (int round = 0; round < 4; round++) {
            new StartsLast(round);
            new WaitsForLatch(round);
        }
        Thread builder = new Thread(() -> {
            for (int i = 0; i < 200; i++) {
                latest = new Numbered(); // RACE
                Thread.yield();
            }
            isDone = true;
        });
        builder.start();
        for (boolean isLast = false; !isLast; Thread.yield()) {
            isLast = isDone;
            if (IDS.get() < 0) return;
            Numbered seen = latest; // RACE
            if (seen != null && seen.doubled.getAsInt() < seen.id) throw new AssertionError();
        }
        System.out.println("done");
    }
}
