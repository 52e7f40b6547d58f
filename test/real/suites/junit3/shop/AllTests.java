package shop;

import junit.framework.JUnit4TestAdapter;
import junit.framework.Test;

public class AllTests {
    public static Test suite() {
        return new JUnit4TestAdapter(OldCleanTest.class);
    }
}
