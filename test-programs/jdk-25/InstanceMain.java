// An inherited instance main without parameters, scoped values, and reflection's messages.
// release: 25
// expect: clean
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;

interface Launchable {
    void work() throws Exception;

    default void main() throws Exception {
        work();
    }
}

public class InstanceMain implements Launchable {
    static final ScopedValue<String> USER = ScopedValue.newInstance();
    private final String greeting = String.valueOf("constructed");

    protected static class Nested {}

    static Class<?> caller() {
        return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE).getCallerClass();
    }

    static void refuse(Method method, Object receiver, Object... arguments) throws Exception {
        try {
            method.invoke(receiver, arguments);
        } catch (IllegalArgumentException e) {
            IO.println(e.getMessage());
        }
    }

    @Override
    public void work() throws Exception {
        IO.println(InstanceMain.class.getDeclaredField("greeting").get(this));
        ScopedValue.where(USER, "outer").run(() -> {
            ScopedValue.where(USER, "inner").run(() -> IO.println(USER.get()));
            IO.println(USER.get());
        });
        IO.println(USER.isBound() + " " + caller() + " " + Thread.currentThread());
        IO.println(Modifier.toString(Nested[].class.getModifiers()) + " " + Nested.class.accessFlags());
        IO.println(Nested.class.getProtectionDomain() == InstanceMain.class.getProtectionDomain());
        Method length = String.class.getMethod("length");
        refuse(length, "text", 1);
        refuse(length, 1);
        IO.println(Class.class.getMethod("forName", String.class).invoke(null, "InstanceMain"));
    }
}
