import org.apache.log4j.Level;
import org.apache.log4j.Logger;
import org.apache.log4j.spi.LoggingEvent;

/** Two threads render the exception of one logging event, as two asynchronous appenders do. */
public class SharedThrowable {
    public static void main(String[] args) throws Exception {
        LoggingEvent event = new LoggingEvent(Logger.class.getName(), Logger.getLogger("shop"),
                Level.ERROR, "failed", new IllegalStateException("out of tea"));
        Workers.run(2, worker -> event.getThrowableStrRep());
        System.out.println(event.getThrowableStrRep()[0]);
    }
}
