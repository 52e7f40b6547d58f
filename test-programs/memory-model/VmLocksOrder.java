// The locks that the VM takes for the program order it: that of a class loader which is not
// parallel capable, and that of a class whose initializer fails.
// expect: clean
public class VmLocksOrder {
    static String reason;

    static class CountingLoader extends ClassLoader {
        int requests;

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            requests++;
            return super.loadClass(name, resolve);
        }
    }

    static class Broken {
        static {
            reason = "no settings";
            if (reason != null) throw new IllegalStateException(reason);
        }
    }

    static class BrokenHeir extends Broken {}

    static void together(Runnable... parts) throws InterruptedException {
        Thread[] threads = new Thread[parts.length];
        for (int i = 0; i < parts.length; i++) (threads[i] = new Thread(parts[i])).start();
        for (Thread each : threads) each.join();
    }

    static void load(ClassLoader loader, String name) {
        try {
            Class.forName(name, false, loader);
        } catch (ClassNotFoundException e) {
            throw new AssertionError(e);
        }
    }

    static void use(Runnable construction) {
        try {
            construction.run();
        } catch (LinkageError e) {
            System.out.println(reason);
        }
    }

    public static void main(String[] args) throws Exception {
        CountingLoader loader = new CountingLoader();
        together(() -> load(loader, "java.util.TreeMap"), () -> load(loader, "java.util.BitSet"));
        System.out.println(loader.requests);
        Runnable own = () -> use(() -> new Broken());
        Runnable heirs = () -> use(() -> new BrokenHeir());
        together(own, own, heirs, heirs);
    }
}
