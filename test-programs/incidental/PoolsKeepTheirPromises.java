// expect: clean
// Every way in which a task reaches a worker orders it after its maker, and a pool's own promises hold.
import java.util.concurrent.*;

public class PoolsKeepTheirPromises {
    static class Job implements Runnable {
        int input, output;
        final Semaphore done = new Semaphore(0);

        @Override public void run() {
            output += input;
            done.release();
        }
    }

    static ThreadPoolExecutor started(BlockingQueue<Runnable> queue, RejectedExecutionHandler handler) {
        ThreadPoolExecutor pool = new ThreadPoolExecutor(2, 2, 1, TimeUnit.DAYS, queue, handler);
        pool.prestartAllCoreThreads();
        return pool;
    }

    static void end(ExecutorService pool) throws Exception {
        pool.shutdown();
        pool.awaitTermination(1, TimeUnit.MINUTES);
    }

    static void put(BlockingQueue<Runnable> queue, Runnable task) {
        try {
            queue.put(task);
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    static void straightIntoTheQueue() throws Exception {
        ThreadPoolExecutor pool = new ThreadPoolExecutor(2, 2, 1, TimeUnit.DAYS, new LinkedBlockingQueue<>());
        Job job = new Job();
        for (int turn = 1; turn <= 6; turn++) {
            job.input = turn;
            if (turn % 3 == 0) pool.getQueue().add(job);
            else pool.execute(job);
            job.done.acquire();
        }
        System.out.println(job.output);
        end(pool);
    }

    static void manyJobs(ThreadPoolExecutor pool) throws Exception {
        Job[] jobs = new Job[12];
        for (int i = 0; i < jobs.length; i++) {
            jobs[i] = new Job();
            jobs[i].input = 1;
            pool.execute(jobs[i]);
        }
        end(pool);
        int done = 0;
        for (Job job : jobs) done += job.output == job.input ? 1 : 0;
        System.out.println(done);
    }

    static int ticks;

    static void periodic() throws Exception {
        ScheduledExecutorService pool = Executors.newScheduledThreadPool(3);
        CountDownLatch enough = new CountDownLatch(10);
        for (int i = 0; i < 3; i++) pool.schedule(() -> {}, i, TimeUnit.MILLISECONDS);
        pool.scheduleAtFixedRate(() -> { ticks++; enough.countDown(); }, 0, 2, TimeUnit.MILLISECONDS);
        enough.await();
        end(pool);
        System.out.println(ticks >= 10);
    }

    static int turns;

    static void oneWorkerThatTimesOut() throws Exception {
        ExecutorService pool = new ThreadPoolExecutor(0, 1, 3, TimeUnit.MILLISECONDS, new LinkedBlockingQueue<>());
        for (int i = 0; i < 8; i++) {
            pool.execute(() -> turns++);
            Thread.sleep(i);
        }
        end(pool);
        System.out.println(turns);
    }

    static void quiescence() throws Exception {
        ForkJoinPool pool = new ForkJoinPool(3);
        int[] slots = new int[20];
        for (int i = 0; i < slots.length; i++) {
            int own = i;
            slots[own] = 1;
            pool.execute(() -> { slots[own]++; });
        }
        end(pool);
        System.out.println(java.util.Arrays.stream(slots).sum());
    }

    public static void main(String[] args) throws Exception {
        straightIntoTheQueue();
        manyJobs(started(new ArrayBlockingQueue<>(1), new ThreadPoolExecutor.CallerRunsPolicy()));
        manyJobs(started(new SynchronousQueue<>(), (task, pool) -> put(pool.getQueue(), task)));
        manyJobs(started(new LinkedBlockingQueue<>() {
            @Override public boolean offer(Runnable task) {
                ((Job) task).input = 5;
                return super.offer(task);
            }
        }, new ThreadPoolExecutor.AbortPolicy()));
        periodic();
        oneWorkerThatTimesOut();
        quiescence();
    }
}
