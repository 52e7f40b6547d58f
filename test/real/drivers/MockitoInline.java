import static org.mockito.Mockito.*;

import java.time.Instant;
import java.util.*;
import java.util.concurrent.*;
import org.mockito.ArgumentCaptor;

/** Mocks what only an agent can: final classes, static methods, constructors and the JDK's classes. */
public class MockitoInline {
    static final class Prices {
        int of(String item) { return item.length(); }
        static String currency() { return "EUR"; }
    }

    public static void main(String[] arguments) throws Exception {
        int sum = 0;
        for (int turn = 0; turn < 2000; turn++) sum += new Prices().of("warm") + Prices.currency().length();
        Prices prices = mock(Prices.class);
        when(prices.of("tea")).thenReturn(40);
        System.out.println(sum + " " + prices.of("tea") + " " + prices.of("jam") + " " + new Prices().of("tea"));
        try (var statics = mockStatic(Prices.class); var ids = mockStatic(UUID.class)) {
            statics.when(Prices::currency).thenReturn("CHF");
            ids.when(UUID::randomUUID).thenReturn(new UUID(1, 2));
            System.out.println(Prices.currency() + " " + UUID.randomUUID().getLeastSignificantBits());
        }
        try (var made = mockConstruction(Prices.class, (mock, context) -> when(mock.of(any())).thenReturn(7))) {
            System.out.println(new Prices().of("tea") + " " + made.constructed().size() + " " + Prices.currency());
        }
        ThreadPoolExecutor pool = mock(ThreadPoolExecutor.class);
        pool.execute(() -> System.out.println("ran"));
        var lock = mock(java.util.concurrent.locks.ReentrantReadWriteLock.ReadLock.class);
        lock.lock();
        lock.unlock();
        Thread thread = mock(Thread.class);
        thread.start();
        thread.interrupt();
        System.out.println(thread.isInterrupted() + " " + thread.getState() + " " + thread.isAlive());
        List<String> list = spy(new ArrayList<>());
        list.add("real");
        ArgumentCaptor<String> added = ArgumentCaptor.forClass(String.class);
        verify(list).add(added.capture());
        System.out.println(list + " " + added.getValue());
    }
}
