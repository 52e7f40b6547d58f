import org.slf4j.*;

/** Requests far apart in time log around an unguarded count, through whichever library is behind SLF4J. */
public class LoggedRequests {
    static int served;

    static void serve(Logger log, int request) {
        log.error("begin {} {}", request, new StringBuilder("cart"));
        served++;
        log.error("end {}", request, new IllegalStateException());
    }

    public static void main(String[] arguments) throws Exception {
        Logger log = LoggerFactory.getLogger("shop");
        serve(log, 0);
        Thread first = new Thread(() -> serve(log, 1));
        first.start();
        Thread.sleep(500);
        serve(log, 2);
        first.join();
    }
}
