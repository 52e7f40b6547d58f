// Thread-safe JDK classes protect their own data, not what the application passes to them.
// expect: race byte[]
// expect: race char[]
// expect: race int[]
// expect: race long[]
// expect: race java.lang.String[]
// expect: race java.lang.Object[]
// expect: race DataLentToTrustedCode$Order.quantity
// expect: race java.util.concurrent.ConcurrentHashMap$KeyIterator
// expect: race java.util.concurrent.CopyOnWriteArrayList$COWIterator
// tiers: all
import java.io.*;
import java.math.BigInteger;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.AtomicLongArray;

public class DataLentToTrustedCode {
    static class Order implements Serializable {
        int quantity;
    }

    static final byte[] magnitude = {1, 2};
    static final char[] letters = {'a', 'b'};
    static final int[] codePoints = {65, 66};
    static final long[] totals = {1, 2};
    static final String[] snapshot = {"a"};
    static final Object[] arguments = {"a"};
    static final Order order = new Order();
    static final Queue<String> queue = new LinkedBlockingQueue<>(List.of("z"));
    static final Iterator<Integer> keys = new ConcurrentHashMap<>(Map.of(1, 1, 2, 2)).keySet().iterator();
    static final Iterator<Integer> items = new CopyOnWriteArrayList<>(List.of(1, 2)).iterator();

    static Void change() {
        magnitude[0] = 3; // RACE
        letters[0] = 'c'; // RACE
        codePoints[0] = 67; // RACE
        totals[0] = 3; // RACE
        snapshot[0] = "c"; // RACE
        arguments[0] = "c"; // RACE
        order.quantity = 1; // RACE
        keys.next(); // RACE
        items.next(); // RACE
        return null;
    }

    static void lend() throws Exception {
        new BigInteger(magnitude); // RACE
        new StringBuilder().append(letters); // RACE
        new String(codePoints, 0, 2); // RACE
        new AtomicLongArray(totals); // RACE
        queue.toArray(snapshot); // RACE
        String.class.getMethod("valueOf", Object.class).invoke(null, arguments); // RACE
        new ObjectOutputStream(new ByteArrayOutputStream()).writeObject(order); // RACE
        keys.next(); // RACE
        items.next(); // RACE
    }

    public static void main(String[] args) throws Exception {
        FutureTask<Void> changes = new FutureTask<>(DataLentToTrustedCode::change);
        new Thread(changes).start();
        Thread.sleep(400);
        lend();
        changes.get();
        System.out.println("done");
    }
}
