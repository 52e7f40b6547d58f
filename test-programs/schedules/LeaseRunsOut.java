// The lease is valid when it is checked, and has run out when its remainder is computed.
// expect: failure
import java.time.Duration;
import java.time.Instant;

public class LeaseRunsOut {
    static volatile boolean served;

    public static void main(String[] args) throws InterruptedException {
        Instant expiry = Instant.now().plusMillis(200);
        Thread holder = new Thread(() -> {
            if (Instant.now().isAfter(expiry)) return;
            assert !Duration.between(Instant.now(), expiry).isNegative() : "the lease has run out";
            served = true;
        }, "holder");
        holder.start();
        holder.join();
    }
}
