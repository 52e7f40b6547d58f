// Each handoff that java.util.concurrent and java.io document, with plain data.
// expect: clean
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

public class ConcurrencyToolsOrder {
    static class Box implements Delayed {
        int value = 1;

        @Override
        public long getDelay(TimeUnit unit) {
            return 0;
        }

        @Override
        public int compareTo(Delayed other) {
            return 0;
        }
    }

    static void handOver(Consumer<Box> put, Supplier<Box> poll) {
        new Thread(() -> put.accept(new Box())).start();
        Box box;
        while ((box = poll.get()) == null) Thread.yield();
        System.out.print(++box.value);
    }

    static void containers() {
        DelayQueue<Box> delayed = new DelayQueue<>();
        handOver(delayed::add, delayed::poll);
        Set<Box> copied = new CopyOnWriteArraySet<>();
        handOver(copied::add, () -> copied.stream().findAny().orElse(null));
        Set<Box> skipped = new ConcurrentSkipListSet<>();
        handOver(skipped::add, () -> skipped.stream().findAny().orElse(null));
        Map<Integer, Box> merged = new ConcurrentHashMap<>();
        handOver(box -> merged.merge(1, box, (a, b) -> b), () -> merged.values().stream().findAny().orElse(null));
        AtomicStampedReference<Box> stamped = new AtomicStampedReference<>(null, 0);
        handOver(box -> stamped.set(box, 1), stamped::getReference);
        AtomicReferenceArray<Box> slots = new AtomicReferenceArray<>(3);
        handOver(box -> slots.lazySet(2, box), () -> slots.getAndSet(2, null));
        Map<String, Box> weak = Collections.synchronizedMap(new WeakHashMap<>());
        handOver(box -> weak.put("key", box), () -> weak.get("key"));
        handOver(box -> System.getProperties().put("box", box), () -> (Box) System.getProperties().remove("box"));
        CompletableFuture<Box> future = new CompletableFuture<>();
        handOver(future::complete, () -> future.getNow(null));
        Deque<Box> deque = new LinkedBlockingDeque<>();
        handOver(deque::addFirst, deque::peekLast);
    }

    static void executors() throws Exception {
        for (ExecutorService pool : List.of(Executors.newCachedThreadPool(), Executors.newWorkStealingPool(3))) {
            Box[] boxes = new Box[20];
            CompletionService<Box> service = new ExecutorCompletionService<>(pool);
            service.submit(Box::new);
            service.take().get().value++;
            pool.invokeAny(List.<Callable<Box>>of(Box::new, Box::new)).value++;
            CompletableFuture.allOf(IntStream.range(0, 10).mapToObj(i -> CompletableFuture.runAsync(() -> boxes[i] = new Box(), pool))
                    .toArray(CompletableFuture[]::new)).join();
            IntStream.range(10, 20).forEach(i -> pool.execute(() -> boxes[i] = new Box()));
            pool.shutdown();
            pool.awaitTermination(1, TimeUnit.MINUTES);
            System.out.print(Arrays.stream(boxes).mapToInt(box -> box.value).sum());
        }
        Box ticks = new Box();
        CountDownLatch enough = new CountDownLatch(5);
        ScheduledExecutorService scheduler = Executors.newScheduledThreadPool(3);
        scheduler.scheduleAtFixedRate(() -> {
            ticks.value++;
            enough.countDown();
        }, 0, 1, TimeUnit.MILLISECONDS);
        enough.await();
        scheduler.shutdownNow();
        Box total = new Box();
        CompletableFuture<Void> consumed;
        try (SubmissionPublisher<Box> publisher = new SubmissionPublisher<>()) {
            consumed = publisher.consume(box -> total.value += box.value);
            for (int i = 0; i < 300; i++) publisher.submit(new Box());
        }
        consumed.get();
        System.out.print(total.value);
    }

    static void parallelAlgorithms() {
        int[] numbers = new int[20_000];
        Arrays.parallelSetAll(numbers, i -> i * 7919 % 1000);
        Arrays.parallelSort(numbers);
        Arrays.parallelPrefix(numbers, Integer::sum);
        System.out.print(numbers[19_999]);
        List<Integer> some = IntStream.range(0, 500).boxed().collect(Collectors.toCollection(LinkedList::new));
        System.out.print(some.parallelStream().collect(Collectors.groupingBy(n -> n % 3, Collectors.counting())));
        System.out.print(some.parallelStream().collect(Collectors.groupingByConcurrent(n -> n % 3)).size());
        System.out.print(some.parallelStream().map(n -> n % 50).distinct().sorted().skip(3).limit(4).toList());
        StringBuilder inOrder = new StringBuilder();
        some.parallelStream().filter(n -> n % 100 == 0).forEachOrdered(inOrder::append);
        System.out.print(inOrder + " " + some.parallelStream().filter(n -> n > 400).findFirst());
    }

    static void others() throws Exception {
        Box box = new Box();
        PipedInputStream in = new PipedInputStream();
        PipedOutputStream out = new PipedOutputStream(in);
        new Thread(new FutureTask<>(() -> {
            box.value++;
            out.close();
            out.flush();
            return null;
        })).start();
        in.read();
        InheritableThreadLocal<Box> inherited = new InheritableThreadLocal<>();
        inherited.set(new Box());
        Thread failing = new Thread(() -> {
            throw new IllegalStateException("" + inherited.get().value++);
        });
        failing.setUncaughtExceptionHandler((thread, e) -> inherited.get().value++);
        failing.start();
        failing.join();
        ReadWriteLock lock = new StampedLock().asReadWriteLock();
        Box guarded = new Box();
        IntStream.range(0, 100).parallel().forEach(i -> {
            Lock side = i % 3 == 0 ? lock.writeLock() : lock.readLock();
            side.lock();
            if (guarded.value > 0 && i % 3 == 0) guarded.value++;
            side.unlock();
        });
        System.out.println(inherited.get().value + guarded.value);
    }

    public static void main(String[] args) throws Exception {
        containers();
        executors();
        parallelAlgorithms();
        others();
    }
}
