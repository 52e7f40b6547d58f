// The reader fails only if it gets the monitor first. Otherwise it is still waiting when the program exits.
// expect: failure
public class ExitInsideLock {
    static boolean isClosed;

    static synchronized void read() {
        if (!isClosed) throw new IllegalStateException("read while open");
    }

    static synchronized void closeAndExit() {
        isClosed = true;
        System.exit(0);
    }

    public static void main(String[] args) {
        new Thread(ExitInsideLock::read).start();
        closeAndExit();
    }
}
