import static org.mockito.Mockito.*;

import java.util.*;
import java.util.concurrent.*;
import org.mockito.ArgumentCaptor;

/** Calls on a mock hide no race, and what a test can learn through Mockito is ordered. */
public class MockitoThreads {
    record Item(String name) {}

    static class Box { int value; }

    static class Shop {
        int sold;
        Box find(Item item) { return null; }
        void done(Box box) {}
        void sell() { sold++; }
    }

    static int behindMock;

    static void pause(int millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    static Thread start(Runnable work) {
        Thread thread = new Thread(work);
        thread.start();
        return thread;
    }

    /** The second begins long after the first has ended. */
    static void apart(Runnable work) throws Exception {
        Thread first = start(work), second = start(() -> { pause(1000); work.run(); });
        first.join();
        second.join();
    }

    static Box filled(int value) {
        Box box = new Box();
        box.value = value;
        return box;
    }

    static void races() throws Exception {
        Shop shop = mock(Shop.class);
        when(shop.find(new Item("tea"))).thenReturn(filled(1), filled(2));
        apart(() -> {
            shop.find(new Item("tea"));
            behindMock++;
            shop.find(new Item("tea"));
            shop.done(null);
        });
        apart(spy(new Shop())::sell);
    }

    static void lateStubbing() throws Exception {
        Shop shop = mock(Shop.class);
        Thread reader = start(() -> { pause(1000); System.out.println(shop.find(null).value); });
        doReturn(filled(3)).when(shop).find(any());
        reader.join();
    }

    static void awaitedCall() {
        Shop shop = mock(Shop.class);
        start(() -> shop.done(filled(4)));
        ArgumentCaptor<Box> box = ArgumentCaptor.forClass(Box.class);
        verify(shop, timeout(1000)).done(box.capture());
        System.out.println(box.getValue().value);
    }

    static void statefulMatcher() throws Exception {
        Shop shop = mock(Shop.class);
        Box calls = new Box();
        when(shop.find(argThat(item -> ++calls.value > 0))).thenReturn(null);
        apart(() -> shop.find(null));
        System.out.println(calls.value);
    }

    static void spiedQueue() throws Exception {
        Queue<Box> queue = spy(new ConcurrentLinkedQueue<>());
        Thread reader = start(() -> { pause(1000); System.out.println(queue.poll().value + queue.poll().value); });
        queue.add(filled(2));
        queue.add(filled(3));
        reader.join();
    }

    public static void main(String[] arguments) throws Exception {
        races();
        lateStubbing();
        awaitedCall();
        statefulMatcher();
        spiedQueue();
    }
}
