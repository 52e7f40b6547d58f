package shop;

import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

@RunWith(Parameterized.class)
public class SizesTest {
    @Parameterized.Parameter
    public int size;

    @Parameterized.Parameters
    public static Object[] sizes() {
        return new Object[] {1, 2, 3};
    }

    @Test
    public void fits() {}

    @Test
    public void fitsNot() {
        throw new AssertionError(size);
    }
}
