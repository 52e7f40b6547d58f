/** Sources for the few parts of JUnit 4 that `racecheck test` uses. */
const KEPT = '@java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME)';
export const JUNIT_STAND_IN = {
  'org/junit/Test.java': `package org.junit; ${KEPT} public @interface Test {}`,
  'org/junit/jupiter/api/Test.java': `package org.junit.jupiter.api; ${KEPT} public @interface Test {}`,
  'junit/framework/TestCase.java': 'package junit.framework; public class TestCase {}',
  'org/junit/runner/Request.java': `package org.junit.runner;
    public record Request(Class<?> type, String only) {
      public static Request aClass(Class<?> type) { return new Request(type, null); }
      public static Request method(Class<?> type, String name) { return new Request(type, name); }
    }`,
  'org/junit/runner/Description.java': `package org.junit.runner;
    public record Description(String fDisplayName) {
      public String getDisplayName() { return fDisplayName; }
    }`,
  'org/junit/runner/notification/Failure.java': `package org.junit.runner.notification;
    public record Failure(org.junit.runner.Description fDescription, Throwable fThrownException) {
      public org.junit.runner.Description getDescription() { return fDescription; }
      public Throwable getException() { return fThrownException; }
    }`,
  'org/junit/runner/notification/RunListener.java': `package org.junit.runner.notification;
    public class RunListener {
      public void testStarted(org.junit.runner.Description test) {}
      public void testFailure(Failure failure) {}
      public void testFinished(org.junit.runner.Description test) {}
    }`,
  'org/junit/runner/notification/RunNotifier.java': `package org.junit.runner.notification;
    public record RunNotifier(RunListener listener) {
      public void fireTestStarted(org.junit.runner.Description test) { listener.testStarted(test); }
      public void fireTestFailure(Failure failure) { listener.testFailure(failure); }
      public void fireTestFinished(org.junit.runner.Description test) { listener.testFinished(test); }
    }`,
  'org/junit/runner/JUnitCore.java': `package org.junit.runner;
    import java.lang.reflect.*;
    import java.util.*;
    import org.junit.runner.notification.*;
    public class JUnitCore {
      public record Result(List<?> getFailures) {}
      private RunNotifier notifier = new RunNotifier(new RunListener());
      public void addListener(RunListener listener) { notifier = new RunNotifier(listener); }
      public Object run(Request request) throws Exception {
        Class<?> type = request.type();
        Method[] methods = type.getMethods();
        Arrays.sort(methods, Comparator.comparing(Method::getName));
        for (Method method : methods) {
          if (!method.isAnnotationPresent(org.junit.Test.class)) continue;
          if (request.only() != null && !request.only().equals(method.getName())) continue;
          var test = new Description(method.getName() + "(" + type.getName() + ")");
          notifier.fireTestStarted(test);
          try { method.invoke(type.getConstructor().newInstance()); }
          catch (InvocationTargetException e) { notifier.fireTestFailure(new Failure(test, e.getCause())); }
          notifier.fireTestFinished(test);
        }
        return new Result(List.of());
      }
      public static void main(String[] args) throws Exception {
        new JUnitCore().run(Request.aClass(Class.forName(args[0])));
      }
    }`,
};
