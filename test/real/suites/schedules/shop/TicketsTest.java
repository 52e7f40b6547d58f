package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class TicketsTest {
    private final AtomicInteger left = new AtomicInteger(1);

    private void sell() {
        if (left.get() > 0) left.decrementAndGet();
    }

    @Test
    void sellsTheLastTicketOnce() throws InterruptedException {
        Thread other = new Thread(this::sell, "other");
        other.start();
        sell();
        other.join();
        assertEquals(0, left.get());
    }

    @Test
    void expectsAnException() {
        assertThrows(NumberFormatException.class, () -> Integer.parseInt("none"));
    }
}
