/** Sources for the few parts of JUnit 4 that `racecheck test` uses. */
const KEPT = '@java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME)';
export const JUNIT_STAND_IN = {
  'org/junit/Test.java': `package org.junit; ${KEPT} public @interface Test {}`,
  'org/junit/jupiter/api/Test.java': `package org.junit.jupiter.api; ${KEPT} public @interface Test {}`,
  'junit/framework/TestCase.java': 'package junit.framework; public class TestCase {}',
  'org/junit/runner/Request.java': `package org.junit.runner;
    public record Request(Class<?> type) {
      public static Request aClass(Class<?> type) { return new Request(type); }
    }`,
  'org/junit/runner/JUnitCore.java': `package org.junit.runner;
    import java.lang.reflect.*;
    import java.util.*;
    public class JUnitCore {
      public record Failure(String getTestHeader, Throwable getException) {}
      public record Result(int getRunCount, int getIgnoreCount, List<Failure> getFailures) {}
      public Result run(Request request) throws Exception {
        List<Failure> failures = new ArrayList<>();
        int count = 0;
        for (Method method : request.type().getMethods()) {
          if (!method.isAnnotationPresent(org.junit.Test.class)) continue;
          count++;
          try { method.invoke(request.type().getConstructor().newInstance()); }
          catch (InvocationTargetException e) { failures.add(new Failure(method.getName(), e.getCause())); }
        }
        return new Result(count, 0, failures);
      }
      public static void main(String[] args) throws Exception {
        new JUnitCore().run(Request.aClass(Class.forName(args[0])));
      }
    }`,
};
