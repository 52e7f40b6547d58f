import java.io.PrintStream;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

// Runs test classes on the JUnit Platform with as little around them as can be, to be timed on java.
public class OnPlatform {
    public static void main(String[] classNames) {
        // A test may replace System.out and not put it back.
        PrintStream out = System.out;
        LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request();
        for (String className : classNames) {
            request.selectors(DiscoverySelectors.selectClass(className));
        }
        SummaryGeneratingListener counts = new SummaryGeneratingListener();
        LauncherFactory.create().execute(request.build(), counts);
        // In one write, since threads that the tests left behind may still be printing.
        out.println("Tests: " + counts.getSummary().getTestsSucceededCount() + " passed");
        System.exit(0);
    }
}
