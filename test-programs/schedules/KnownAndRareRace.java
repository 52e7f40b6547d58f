// The field always races in count(), and in update() only if both threads get past the flag.
// expect: any
public class KnownAndRareRace {
    static int stats;
    static volatile boolean taken;

    static void count() {
        stats = 1;
    }

    static void update() {
        stats = 2;
    }

    static void work() {
        count();
        if (taken) return;
        taken = true;
        update();
    }

    public static void main(String[] args) {
        new Thread(KnownAndRareRace::work).start();
        work();
    }
}
