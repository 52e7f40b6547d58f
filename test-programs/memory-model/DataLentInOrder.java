// Threads lend trusted JDK code what they only read, or what is their own. Each has its own iterators.
// expect: clean
// tiers: all
import java.io.*;
import java.math.BigInteger;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.AtomicLongArray;

public class DataLentInOrder {
    static class Order implements Serializable {
        int quantity = 2;
        List<String> lines = new ArrayList<>(List.of("a"));
        Map<String, Integer> prices = new ConcurrentHashMap<>(Map.of("a", 1));
    }

    static final byte[] magnitude = {1, 2};
    static final long[] totals = {1, 2};
    static final Order order = new Order();
    static final List<Collection<Integer>> shared = List.of(ConcurrentHashMap.newKeySet(),
            new CopyOnWriteArrayList<>(), new ConcurrentLinkedQueue<>(), new ConcurrentLinkedDeque<>());

    static Order copy(Order original) throws Exception {
        var bytes = new ByteArrayOutputStream();
        new ObjectOutputStream(bytes).writeObject(original);
        return (Order) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }

    static void walkWhileChanging(Collection<Integer> collection, int id) {
        for (int i = 0; i < 20; i++) {
            collection.add(id * 100 + i);
            for (Iterator<Integer> it = collection.iterator(); it.hasNext(); ) {
                boolean isOwn = it.next() == id * 100 + i - 1;
                if (isOwn && !(collection instanceof List)) it.remove();
            }
            collection.toArray(new Integer[64]);
            collection.stream().count();
        }
    }

    static long work(int id) throws Exception {
        for (var collection : shared) walkWhileChanging(collection, id);
        Path file = Files.write(Files.createTempFile("lent", ".bin"), magnitude);
        Files.delete(file);
        return new BigInteger(magnitude).longValue() + new AtomicLongArray(totals).get(1) + copy(order).quantity;
    }

    public static void main(String[] args) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(3);
        for (int round = 0; round < 2; round++) {
            for (var result : pool.invokeAll(List.<Callable<Long>>of(() -> work(1), () -> work(2), () -> work(3))))
                System.out.println(result.get());
            magnitude[0]++;
            totals[1]++;
            order.quantity++;
        }
        pool.shutdown();
    }
}
