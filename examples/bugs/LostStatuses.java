import ch.qos.logback.core.BasicStatusManager;
import ch.qos.logback.core.status.InfoStatus;
import ch.qos.logback.core.status.StatusManager;

// Two threads report to Logback's status manager, as two appenders of one logger context do.
public class LostStatuses {
    public static void main(String[] args) throws InterruptedException {
        int each = Integer.parseInt(args[0]);
        StatusManager statuses = new BasicStatusManager();
        Runnable reporting = () -> {
            for (int n = 0; n < each; n++) {
                statuses.add(new InfoStatus("rolled over", null));
            }
        };
        Thread other = new Thread(reporting);
        other.start();
        reporting.run();
        other.join();
        System.out.println(statuses.getCount() + " of " + 2 * each + " statuses were counted");
    }
}
