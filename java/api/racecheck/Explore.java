package racecheck;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Has racecheck search the schedules of a test, or of each test of a class, even where the others
 * run only once. It does nothing on an ordinary JVM.
 *
 * <p>The search ends at whichever limit comes first. A test that sets neither shares the budget of
 * the run. A method's annotation overrides its class's.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Explore {
    /** How many schedules to run, or 0 to leave that to the search. */
    int schedules() default 0;

    /** How long to search, or 0 to leave that to the search. */
    int seconds() default 0;
}
