package shop;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class RacyTest {
    private static boolean announced;

    @Test
    void addsInPools() throws Exception {
        Cart cart = new Cart();
        ExecutorService one = Executors.newSingleThreadExecutor();
        ExecutorService two = Executors.newSingleThreadExecutor();
        for (Future<?> each : List.of(one.submit(cart::add), two.submit(cart::add))) each.get();
        one.shutdown();
        two.shutdown();
    }

    @TestFactory
    List<DynamicTest> addsLater() {
        return List.of(dynamicTest("twice", () -> Cart.inTwoThreads(new Cart()::add)));
    }

    @Test
    void printsBetweenAccesses() throws Exception {
        Cart.inTwoThreads(() -> {
            if (Thread.currentThread().getName().startsWith("Thread-")) pause();
            System.out.println("before");
            announced = true;
            System.out.println("after");
        });
    }

    private static void pause() {
        try {
            Thread.sleep(1000);
        } catch (InterruptedException interrupted) {
            throw new AssertionError(interrupted);
        }
    }
}
