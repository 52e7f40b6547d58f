import java.io.PrintStream;
import org.junit.runner.JUnitCore;
import org.junit.runner.Result;

// Runs test classes on JUnit 4 with as little around them as can be, to be timed on java.
public class OnJunit4 {
    public static void main(String[] classNames) throws ClassNotFoundException {
        // A test may replace System.out and not put it back.
        PrintStream out = System.out;
        Class<?>[] classes = new Class<?>[classNames.length];
        for (int at = 0; at < classes.length; at++) {
            classes[at] = Class.forName(classNames[at], false, OnJunit4.class.getClassLoader());
        }
        Result result = new JUnitCore().run(classes);
        int others = result.getFailureCount() + result.getAssumptionFailureCount();
        // In one write, since threads that the tests left behind may still be printing.
        out.println("Tests: " + (result.getRunCount() - others) + " passed");
        System.exit(0);
    }
}
