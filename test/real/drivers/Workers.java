import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

/** Runs one job on several threads that only start and join order, and lists the results. */
public class Workers {
    public interface Job<T> {
        T run(int worker) throws Exception;
    }

    public static <T> List<T> run(int count, Job<T> job) throws Exception {
        List<FutureTask<T>> tasks = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int worker = i;
            Callable<T> call = () -> job.run(worker);
            tasks.add(new FutureTask<>(call));
            new Thread(tasks.get(i), "worker-" + i).start();
        }
        List<T> results = new ArrayList<>();
        for (FutureTask<T> task : tasks) results.add(task.get());
        return results;
    }
}
