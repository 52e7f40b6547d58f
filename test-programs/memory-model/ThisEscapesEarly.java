// Each constructor lets `this` out before its final field is frozen, in a way of its own.
// expect: race ThisEscapesEarly$ReadFirst.limit
// expect: race ThisEscapesEarly$WrittenFirst.limit
// expect: race ThisEscapesEarly$Derived.name
// expect: race ThisEscapesEarly$Submitted.size
// expect: race ThisEscapesEarly$Registered.id
// expect: race ThisEscapesEarly.registered
// tiers: all
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

public class ThisEscapesEarly {
    static Registered registered;
    static volatile long sink;

    static void pause(int millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    static class ReadFirst {
        final int limit;

        ReadFirst() {
            new Thread(this::poll).start();
            pause(20);
            limit = Integer.parseInt("8"); // RACE
        }

        void poll() {
            int seen = limit; // RACE
        }
    }

    /** The constructor has long ended when its thread reads. */
    static class WrittenFirst {
        final long limit;

        WrittenFirst(long limit) {
            new Thread(this::poll).start();
            this.limit = limit; // RACE
        }

        void poll() {
            pause(20);
            long seen = limit; // RACE
        }
    }

    abstract static class Base implements Runnable {
        final int kind;

        Base(int kind) {
            this.kind = kind;
            new Thread(this).start();
        }
    }

    static class Derived extends Base {
        final String name;

        Derived(String name) {
            super(1);
            this.name = name; // RACE
        }

        public void run() {
            pause(20);
            boolean isSet = kind == 1 && name != null; // RACE
        }
    }

    static class Submitted {
        final int size;

        Submitted(ExecutorService pool, int size) {
            pool.execute(this::work);
            this.size = size; // RACE
        }

        void work() {
            pause(20);
            int seen = size; // RACE
        }
    }

    static class Registered {
        final int id;

        Registered(int id) {
            registered = this; // RACE
            this.id = id; // RACE
        }
    }

    public static void main(String[] args) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(2);
        for (int i = 0; i < 2; i++) pool.submit(() -> {}).get();
        for (int round = 0; round < 4; round++) {
            new ReadFirst();
            new WrittenFirst(round);
            new Derived("derived");
            new Submitted(pool, round);
        }
        Thread builder = new Thread(() -> new Registered(7));
        builder.start();
        pause(50);
        Registered seen = registered; // RACE
        if (seen != null) sink = seen.id; // RACE
        builder.join();
        pool.shutdown();
        System.out.println("done");
    }
}
