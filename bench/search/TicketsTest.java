import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

// One correct body, searched as a JUnit 5 test and from main. Two clerks sell three tickets.
public class TicketsTest {
    private final AtomicInteger left = new AtomicInteger(3);
    private int sold;

    private void sellAll() {
        while (left.getAndUpdate(count -> Math.max(0, count - 1)) > 0) {
            synchronized (this) {
                sold++;
            }
        }
    }

    @Test
    void sellsEachTicketOnce() throws InterruptedException {
        Thread first = new Thread(this::sellAll);
        Thread second = new Thread(this::sellAll);
        first.start();
        second.start();
        first.join();
        second.join();
        assertEquals(3, sold);
    }

    public static void main(String[] args) throws InterruptedException {
        new TicketsTest().sellsEachTicketOnce();
    }
}
