// The methods that have intrinsics, on the arguments that those serve and on those that they decline.
// tiers: all
// expect: clean
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;

public class Intrinsics {
    static final String[] TEXTS = {"", "a", "abcabc", "bc", "caf\u00e9\u00ff", "\u00ff", "a\u20acb", null};
    static final int[] NUMBERS = {Integer.MIN_VALUE, -1, 0, 1, 3, 6, 7, Integer.MAX_VALUE};
    static final int[] CHARACTERS = {-1, 0, 'b', 0xe9, 0xff, 0x161, 0x20ac, 0x1f600};

    volatile String name;
    volatile int count;
    static final StringBuilder results = new StringBuilder();

    static void note(Callable<Object> call) {
        try {
            results.append(call.call()).append(';');
        } catch (Exception e) {
            results.append(e.getClass().getSimpleName()).append(';');
        }
    }

    static void print(String title) {
        System.out.println(title + " " + results.length() + " " + results.toString().hashCode());
        results.setLength(0);
    }

    static void strings(String text) {
        note(() -> text.length() + " " + text.isEmpty());
        note(() -> new String(text.toCharArray()));
        note(() -> new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8));
        for (int at : NUMBERS) {
            note(() -> text.charAt(at));
            note(() -> text.substring(at) + (text.substring(at) == text));
            for (int end : NUMBERS) note(() -> text.substring(at, end));
            for (int c : CHARACTERS) note(() -> text.indexOf(c, at) + " " + text.lastIndexOf(c, at));
            for (String part : TEXTS) note(() -> text.indexOf(part, at) + " " + text.startsWith(part, at));
        }
        for (int c : CHARACTERS) {
            note(() -> text.indexOf(c) + " " + text.lastIndexOf(c));
            for (int d : CHARACTERS) note(() -> text.replace((char) c, (char) d) + (text.replace((char) c, (char) d) == text));
        }
        for (String other : TEXTS) {
            note(() -> text.startsWith(other) + " " + text.endsWith(other) + " " + text.indexOf(other));
            note(() -> text.compareTo(other) + text.concat(other) + (text.concat(other) == text));
        }
    }

    static void builders(int capacity) {
        for (String text : TEXTS) {
            StringBuilder builder = new StringBuilder(capacity);
            StringBuffer buffer = new StringBuffer(capacity);
            for (int turn = 0; turn < 9; turn++) {
                builder.append('x').append(text).append((char) (0xfa + turn));
                buffer.append(text).append('y');
                note(() -> builder.toString() + builder.capacity() + buffer + buffer.capacity());
            }
        }
    }

    static void copies() {
        Object[] arrays = {new int[] {1, 2, 3, 4}, new long[] {1, -2, 3, -4}, TEXTS.clone(), new Integer[4], "no", null};
        for (Object from : arrays) for (Object to : arrays) for (int count : NUMBERS) {
            note(() -> {
                System.arraycopy(from, 0, to, 1, count);
                return Arrays.deepToString(new Object[] {to});
            });
        }
    }

    static void handles(VarHandle name, VarHandle count, VarHandle element) {
        Intrinsics holder = new Intrinsics();
        for (Object target : new Object[] {holder, "no", null}) for (Object value : new Object[] {"v", 1, null}) {
            // Which of two bad arguments is refused first is not specified.
            if (target != holder && value == null) continue;
            note(() -> { name.setVolatile(target, value); return (Object) name.getAcquire(target); });
            note(() -> name.compareAndSet(target, value, (Object) "w") + holder.name);
            note(() -> count.compareAndSet(target, 2, 3) + " " + (int) count.getVolatile(target));
            note(() -> { count.setRelease(target, 2); return (long) count.getVolatile(target); });
            note(() -> (Integer) name.getVolatile(target));
        }
        for (Object array : new Object[] {new String[2], new Object[2], new int[2], null}) for (int at : NUMBERS) {
            note(() -> { element.setRelease(array, at, (Object) "v"); return (Object) element.getVolatile(array, at); });
            note(() -> element.compareAndSet(array, at, (Object) "v", (Object) 1));
        }
    }

    static void atomics() {
        AtomicLong wide = new AtomicLong(0xfffffff0L);
        AtomicInteger narrow = new AtomicInteger(Integer.MAX_VALUE - 3);
        AtomicReferenceArray<String> slots = new AtomicReferenceArray<>(2);
        for (int delta : NUMBERS) {
            note(() -> wide.getAndAdd(delta * 3L) + " " + narrow.getAndAdd(delta));
            note(() -> wide.compareAndSet((int) wide.get(), -1L << 33) + " " + wide + narrow.compareAndSet(delta, 0));
            note(() -> slots.compareAndSet(delta, null, "set") + slots.get(delta));
        }
    }

    public static void main(String[] args) throws Exception {
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        VarHandle name = lookup.findVarHandle(Intrinsics.class, "name", String.class);
        VarHandle count = lookup.findVarHandle(Intrinsics.class, "count", int.class);
        VarHandle element = MethodHandles.arrayElementVarHandle(Object[].class);
        for (String text : TEXTS) strings(text);
        print("strings");
        for (int capacity : new int[] {0, 1, 16}) builders(capacity);
        print("builders");
        copies();
        print("copies");
        handles(name, count, element);
        handles(name.withInvokeExactBehavior(), count.withInvokeExactBehavior(), element.withInvokeExactBehavior());
        handles(count, name, name);
        print("handles");
        atomics();
        print("atomics");
        for (Class<?> type : new Class<?>[] {String.class, CharSequence.class, int.class, int[].class, null}) {
            note(() -> type.getName() + type.cast(null) + type.cast("text"));
            note(() -> CharSequence.class.isAssignableFrom(type));
        }
        print("classes");
    }
}
