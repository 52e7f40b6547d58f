// expect: race MaskedByQuietCalls.random
// expect: race MaskedByQuietCalls.gaussian
// expect: race MaskedByQuietCalls.uuid
// expect: race MaskedByQuietCalls.adder
// expect: race MaskedByQuietCalls.reference
// expect: race MaskedByQuietCalls.latch
// expect: race MaskedByQuietCalls.semaphore
// expect: race MaskedByQuietCalls.stamped
// expect: race MaskedByQuietCalls.handler
// tiers: all
// Each counter is updated by two threads far apart in time, with one kind of quiet call on either side.
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.StampedLock;
import java.util.logging.*;

public class MaskedByQuietCalls {
    static int random, gaussian, uuid, adder, reference, latch, semaphore, stamped, handler;

    static void apart(Runnable call, Runnable update) throws Exception {
        call.run();
        Runnable request = () -> {
            call.run();
            update.run();
            call.run();
        };
        Thread first = new Thread(request);
        first.start();
        Thread.sleep(30);
        request.run();
        first.join();
    }

    public static void main(String[] args) throws Exception {
        Random shared = new Random(1);
        apart(() -> shared.nextInt(6), () -> random++); // RACE
        apart(shared::nextGaussian, () -> gaussian++); // RACE
        apart(UUID::randomUUID, () -> uuid++); // RACE
        apart(new LongAdder()::increment, () -> adder++); // RACE
        apart(new AtomicInteger()::incrementAndGet, () -> reference++); // RACE
        apart(new CountDownLatch(100)::countDown, () -> latch++); // RACE
        apart(new Semaphore(0)::release, () -> semaphore++); // RACE
        StampedLock lock = new StampedLock();
        apart(() -> lock.unlockRead(lock.readLock()), () -> stamped++); // RACE
        Logger log = Logger.getAnonymousLogger();
        log.setUseParentHandlers(false);
        log.addHandler(new Handler() {
            final List<String> lines = new ArrayList<>();
            @Override public synchronized void publish(LogRecord record) { lines.add(record.getMessage()); }
            @Override public void flush() {}
            @Override public void close() {}
        });
        apart(() -> log.warning(() -> "request"), () -> handler++); // RACE
    }
}
