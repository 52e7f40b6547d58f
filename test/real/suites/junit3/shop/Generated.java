package shop;

import junit.framework.Test;
import junit.framework.TestCase;
import junit.framework.TestSuite;

public class Generated {
    static int hits;

    /** Only a suite can give it what it needs, as with the testers of Guava's collection suites. */
    public static class Case extends TestCase {
        private boolean isPrepared;

        public Case(String name) {
            super(name);
        }

        public void testCounts() throws Exception {
            assertTrue(isPrepared);
            Thread other = new Thread(() -> hits++);
            other.start();
            hits++;
            other.join();
        }
    }

    public static Test suite() {
        Case test = new Case("testCounts");
        test.isPrepared = true;
        TestSuite suite = new TestSuite();
        suite.addTest(test);
        return suite;
    }
}
