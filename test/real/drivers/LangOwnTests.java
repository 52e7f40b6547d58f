import org.junit.runner.JUnitCore;
import org.junit.runner.Result;

/** Runs test classes that Commons Lang publishes in its tests jar. */
public class LangOwnTests {
    static final String CLASSES = """
            concurrent.AtomicInitializerTest concurrent.AtomicSafeInitializerTest
            concurrent.BackgroundInitializerTest concurrent.BasicThreadFactoryTest
            concurrent.CallableBackgroundInitializerTest concurrent.ConcurrentUtilsTest
            concurrent.EventCountCircuitBreakerTest concurrent.LazyInitializerTest
            concurrent.MemoizerTest concurrent.MultiBackgroundInitializerTest
            concurrent.TimedSemaphoreTest ArrayUtilsTest ClassUtilsTest SerializationUtilsTest
            ThreadUtilsTest event.EventListenerSupportTest exception.ExceptionUtilsTest
            math.FractionTest math.NumberUtilsTest reflect.ConstructorUtilsTest
            reflect.MethodUtilsTest reflect.TypeUtilsTest text.StrBuilderTest time.DateUtilsTest
            """;

    public static void main(String[] args) throws Exception {
        for (String name : CLASSES.strip().split("\\s+")) {
            Result result = JUnitCore.runClasses(Class.forName("org.apache.commons.lang3." + name));
            System.out.println(name + ": " + result.getRunCount() + " run, failed " + result
                    .getFailures().stream().map(failure -> failure.getDescription().getMethodName())
                    .sorted().toList());
        }
        // Some of the tests leave an executor running.
        System.exit(0);
    }
}
