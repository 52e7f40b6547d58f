import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.schedulers.Schedulers;
import java.util.concurrent.TimeUnit;

/** RxJava flows that carry mutable values from one scheduler to another. */
public class RxTotals {
    public static void main(String[] args) {
        System.out.println(Flowable.range(1, 300).subscribeOn(Schedulers.io())
                .map(n -> new int[] {n}).observeOn(Schedulers.computation())
                .map(box -> box[0] * 2).reduce(0, Integer::sum).blockingGet());
        System.out.println(Flowable.range(1, 100).parallel(3).runOn(Schedulers.computation())
                .map(n -> n * n).sequential().reduce(0, Integer::sum).blockingGet());
        System.out.println(Flowable.intervalRange(0, 5, 0, 5, TimeUnit.MILLISECONDS)
                .zipWith(Flowable.just("a", "b", "c").subscribeOn(Schedulers.single()), (n, s) -> s + n)
                .toList().blockingGet());
    }
}
