import com.lmax.disruptor.dsl.Disruptor;
import com.lmax.disruptor.util.DaemonThreadFactory;
import java.util.concurrent.CountDownLatch;

/** Two producers and two stages on a Disruptor ring, which orders its slots with fences. */
public class DisruptorRing {
    static class Slot {
        long value;
    }

    static long total;

    public static void main(String[] args) throws Exception {
        CountDownLatch consumed = new CountDownLatch(400);
        Disruptor<Slot> ring = new Disruptor<>(Slot::new, 16, DaemonThreadFactory.INSTANCE);
        ring.handleEventsWith((slot, sequence, last) -> slot.value *= 2).then((slot, sequence, last) -> {
            total += slot.value;
            consumed.countDown();
        });
        ring.start();
        Workers.run(2, worker -> {
            for (int i = 0; i < 200; i++) ring.publishEvent((slot, sequence, n) -> slot.value = n, i);
            return null;
        });
        consumed.await();
        ring.shutdown();
        System.out.println(total);
    }
}
