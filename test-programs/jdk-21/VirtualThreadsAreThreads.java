// Virtual threads that follow each other on a carrier are not ordered, nor by being counted.
// release: 21
// expect: race VirtualThreadsAreThreads.unordered
// expect: race VirtualThreadsAreThreads.unorderedTasks
import java.net.*;
import java.time.Duration;
import java.util.concurrent.*;

public class VirtualThreadsAreThreads {
    static int unordered;
    static int unorderedTasks;
    static int ordered;

    static void oneAfterTheOther() throws Exception {
        Thread first = Thread.startVirtualThread(() -> unordered = 1); // RACE
        Thread.sleep(50);
        Thread second = Thread.ofVirtual().start(() -> unordered = 2); // RACE
        first.join();
        second.join();
        try (ExecutorService executor = Executors.newVirtualThreadPerTaskExecutor()) {
            executor.submit(() -> unorderedTasks = 1); // RACE
            Thread.sleep(50);
            executor.submit(() -> unorderedTasks = 2); // RACE
        }
    }

    static void edges() throws Exception {
        Thread thread = Thread.startVirtualThread(new FutureTask<>(() -> ordered++));
        Thread.sleep(50);
        while (!thread.join(Duration.ZERO)) Thread.yield();
        ordered++;
        try (ExecutorService executor = Executors.newVirtualThreadPerTaskExecutor()) {
            executor.execute(() -> ordered++);
        }
        System.out.println(ordered);
    }

    static void sockets() throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                ExecutorService executor = Executors.newVirtualThreadPerTaskExecutor()) {
            Future<Integer> sum = executor.submit(() -> server.accept().getInputStream().read() + ordered);
            Socket client = new Socket(server.getInetAddress(), server.getLocalPort());
            Thread.sleep(50);
            ordered = 10;
            client.getOutputStream().write(7);
            System.out.println(sum.get());
            Future<Socket> never = executor.submit(server::accept);
            Thread.sleep(50);
            System.out.println(never.cancel(true));
        }
    }

    static void introspection() throws Exception {
        Thread.ofVirtual().name("walker").start(() -> {
            Thread self = Thread.currentThread();
            StackWalker walker = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
            StackWalker.StackFrame top = walker.walk(frames -> frames.findFirst().get());
            System.out.println(top + " " + top.getMethodName() + " " + top.getDescriptor());
            System.out.println(self.isVirtual() + " " + self.isDaemon() + " " + self.getThreadGroup().getName());
            System.out.println(Thread.getAllStackTraces().containsKey(self));
            long[] ids = java.lang.management.ManagementFactory.getThreadMXBean().getAllThreadIds();
            System.out.println(java.util.Arrays.stream(ids).anyMatch(id -> id == self.threadId()));
        }).join();
    }

    public static void main(String[] args) throws Exception {
        oneAfterTheOther();
        edges();
        sockets();
        introspection();
    }
}
