package shop;

import org.junit.Test;

public class OldNeedsTest {
    @Test(timeout = 1000)
    public void drawsInTime() {
        Lacking.draw();
    }

    @Test
    public void checked() {}
}
