/** Test classes with a bug that one run misses, in the spelling of each framework. */
export const FRAMEWORKS = {
  junit4: { artifact: 'junit:junit:4.13.2', test: '@org.junit.Test' },
  junit5: {
    artifact: 'org.junit.jupiter:junit-jupiter:5.10.2',
    test: '@org.junit.jupiter.api.Test',
  },
  testng: { artifact: 'org.testng:testng:7.11.0', test: '@org.testng.annotations.Test' },
};

/** Returns an entry for `workspace`. The bug needs the property `shop.high` to be 8. */
export function windowTest(framework, mark = '') {
  const { test } = FRAMEWORKS[framework];
  const source = `package ${framework};
    public class WindowTest {
      volatile int level;
      int count;
      ${test} public void alone() { System.out.println("said once"); }
      ${test} public void joins() throws Exception {
        Thread other = new Thread(() -> { System.out.println("said by a thread"); count++; });
        other.start();
        other.join();
        count++;
      }
      ${mark} ${test} public void neverSeesBoth() throws Exception {
        int high = Integer.getInteger("shop.high");
        Thread filler = new Thread(() -> { for (int i = 1; i <= 12; i++) level = i; });
        filler.start();
        boolean both = level == 7 && level == high;
        filler.join();
        if (both) throw new AssertionError("saw both");
      }
    }`;
  return { [`${framework}/src/test/java/${framework}/WindowTest.java`]: source };
}
