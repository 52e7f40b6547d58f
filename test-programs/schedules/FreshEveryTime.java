// Fails if anything is left from an earlier schedule: in the program, in the JDK or in its input.
// expect: clean
import java.io.*;
import java.lang.invoke.*;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.util.*;
import java.util.concurrent.*;

public class FreshEveryTime {
    static final List<String> SEEN = new ArrayList<>();
    static double zero;

    static void check(boolean isFresh, String what) {
        if (!isFresh) throw new AssertionError(what + " was left over");
    }

    public static void main(String[] args) throws Throwable {
        check(SEEN.add("x") && SEEN.size() == 1 && 1 / zero > 0, "a static field");
        zero = -0.0;
        check(System.setProperty("fresh", "no") == null, "a property");
        System.setProperty("java.util.concurrent.ForkJoinPool.common.parallelism", "7");
        check(ForkJoinPool.getCommonPoolParallelism() == 7, "a class that reads a property");
        check(!Locale.getDefault().equals(Locale.KOREA), "the locale");
        Locale.setDefault(Locale.KOREA);
        URL.setURLStreamHandlerFactory(protocol -> null);
        String made = new StringBuilder("fresh").append(args.length).toString();
        check(made.intern() == made, "an interned string");
        check(new Thread().getName().equals("Thread-0"), "a thread's number");
        check(!Thread.interrupted(), "an interrupt");
        check(System.in.read() == 'a', "input");
        MethodType type = MethodType.methodType(int.class);
        MethodHandle size = MethodHandles.lookup().findVirtual(List.class, "size", type);
        check((int) size.invokeExact(SEEN) == 1, "a method handle");
        Class<?>[] types = {Runnable.class};
        ((Runnable) Proxy.newProxyInstance(FreshEveryTime.class.getClassLoader(), types, (p, m, a) -> null)).run();
        new FileInputStream("/dev/null");
        check(CompletableFuture.supplyAsync(SEEN::size).get() == 1, "the common pool");
        Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook " + SEEN)));
        System.gc();
        System.err.close();
        Thread.currentThread().interrupt();
    }
}
