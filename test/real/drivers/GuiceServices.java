import com.google.inject.*;
import com.google.inject.matcher.Matchers;
import java.util.concurrent.atomic.AtomicInteger;

/** Threads that ask Guice for one singleton, whose class it generates to intercept calls. */
public class GuiceServices {
    static final AtomicInteger created = new AtomicInteger();

    @Singleton
    public static class Prices {
        int base = 10 * created.incrementAndGet();

        public int of(int item) {
            return base + item;
        }
    }

    public static class Till {
        @Inject Prices prices;
    }

    public static void main(String[] args) throws Exception {
        Injector injector = Guice.createInjector(binder -> binder.bindInterceptor(
                Matchers.subclassesOf(Prices.class), Matchers.any(), call -> 2 * (int) call.proceed()));
        System.out.println(Workers.run(3, worker -> injector.getInstance(Till.class).prices.of(worker)));
        System.out.println(created + " created");
    }
}
