package shop;

import org.testng.annotations.Test;

@Test
public class DrawingTest {
    public void draws() {
        Lacking.draw();
    }

    public void checked() {}
}
