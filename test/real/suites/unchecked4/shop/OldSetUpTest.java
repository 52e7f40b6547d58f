package shop;

import org.junit.BeforeClass;
import org.junit.Test;

public class OldSetUpTest {
    @BeforeClass
    public static void setUp() {
        Lacking.draw();
    }

    @Test
    public void runs() {}
}
