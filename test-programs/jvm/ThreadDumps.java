// A thread dump says which frame took each lock, and the bean measures waiting and allocation.
// expect: clean
// tiers: all
import java.lang.management.*;
import java.util.Arrays;
import java.util.concurrent.*;
import java.util.concurrent.locks.ReentrantLock;

public class ThreadDumps {
    static final com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    static final Object outer = new StringBuilder(), inner = new StringBuffer();
    static final ReentrantLock lock = new ReentrantLock();
    static Object kept;

    static synchronized void hold(Runnable action) {
        synchronized (outer) {
            synchronized (inner) {
                lock.lock();
                try {
                    action.run();
                } finally {
                    lock.unlock();
                }
            }
        }
    }

    static void describe(Thread thread) {
        ThreadInfo info = threads.getThreadInfo(new long[] {thread.getId()}, true, true)[0];
        System.out.println(Arrays.stream(info.getLockedMonitors())
                .map(monitor -> monitor.getClassName() + " in " + monitor.getLockedStackFrame().getMethodName()).toList());
        System.out.println(Arrays.stream(info.getLockedSynchronizers()).map(LockInfo::getClassName).sorted().toList());
    }

    public static void main(String[] args) throws Exception {
        hold(() -> describe(Thread.currentThread()));

        threads.setThreadContentionMonitoringEnabled(true);
        ExecutorService pool = Executors.newSingleThreadExecutor();
        CompletableFuture<Thread> holding = new CompletableFuture<>();
        Semaphore release = new Semaphore(0);
        pool.execute(() -> {
            synchronized (outer) {
                hold(() -> {
                    holding.complete(Thread.currentThread());
                    release.acquireUninterruptibly();
                });
            }
        });
        Thread worker = holding.get();
        while (!release.hasQueuedThreads() || worker.getState() != Thread.State.WAITING) Thread.sleep(1);
        describe(worker);
        Thread.sleep(60);
        System.out.println("waited: " + (threads.getThreadInfo(worker.getId()).getWaitedTime() >= 50));
        release.release();
        pool.shutdown();
        worker.join();

        long[] ids = {Thread.currentThread().getId(), worker.getId()};
        long before = threads.getThreadAllocatedBytes(ids)[0];
        for (int i = 0; i < 100_000; i++) kept = new Object[] {kept == null ? null : new Object()};
        long[] after = threads.getThreadAllocatedBytes(ids);
        System.out.println("bytes for each: " + Math.round((after[0] - before) / 100_000.0) + ", ended: " + after[1] + " " + threads.getThreadCpuTime(ids)[1]);
    }
}
