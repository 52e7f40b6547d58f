package shop;

import org.testng.SkipException;
import org.testng.annotations.DataProvider;
import org.testng.annotations.Test;

public class GatesTest {
    private int passed;
    private int stamped;

    @Test(timeOut = 5000)
    public void twoGates() throws InterruptedException {
        Thread other = new Thread(() -> passed++);
        other.start();
        passed++;
        other.join();
    }

    @Test(invocationCount = 6, threadPoolSize = 3)
    public void manyStamps() {
        stamped++;
    }

    @DataProvider
    public Object[][] sizes() {
        return new Object[][] {{1}, {2}};
    }

    @Test(dataProvider = "sizes")
    public void fits(int size) {
        assert size == 1;
    }

    @Test
    public void skips() {
        throw new SkipException("closed");
    }
}
