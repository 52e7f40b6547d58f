package org.junit.runner.notification;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.runner.Description;

/**
 * JUnit 4's listener is a class, which no proxy can stand for. So the runner's subclass is compiled
 * against this stub. The stubs are left out of the jar, and the user's JUnit takes their place.
 */
public class RunListener {
    @Retention(RetentionPolicy.RUNTIME)
    public @interface ThreadSafe {}

    public void testStarted(Description test) {}

    public void testFailure(Failure failure) {}

    public void testAssumptionFailure(Failure failure) {}

    public void testIgnored(Description test) {}

    public void testFinished(Description test) {}
}
