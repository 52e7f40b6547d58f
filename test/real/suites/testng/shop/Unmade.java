package shop;

import org.testng.annotations.Test;

public class Unmade {
    public Unmade() {
        Lacking.draw();
    }

    @Test
    public void runs() {}
}
