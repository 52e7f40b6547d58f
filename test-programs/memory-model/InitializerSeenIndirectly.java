// A class's initializer is ordered before uses through reflection, handles and enum lookups too.
// expect: clean
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.util.EnumSet;
import java.util.concurrent.Callable;

public class InitializerSeenIndirectly {
    static class Reflected {
        static int value = 1;
    }

    static class Handled {
        static int value = 2;
    }

    enum Listed {
        ONLY;
        int value = 3;
    }

    enum Named {
        ONLY;
        int value = 4;
    }

    static void inTwoThreads(Callable<Object> read) throws Exception {
        Thread first = new Thread(() -> {
            try {
                read.call();
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
        });
        first.start();
        Thread.sleep(30);
        System.out.println(read.call());
        first.join();
    }

    public static void main(String[] args) throws Exception {
        Field reflected = Reflected.class.getDeclaredField("value");
        inTwoThreads(() -> reflected.get(null));
        inTwoThreads(() -> {
            VarHandle handle = MethodHandles.lookup().findStaticVarHandle(Handled.class, "value", int.class);
            return (int) handle.get();
        });
        inTwoThreads(() -> EnumSet.allOf(Listed.class).iterator().next().value);
        inTwoThreads(() -> Enum.valueOf(Named.class, "ONLY").value);
    }
}
