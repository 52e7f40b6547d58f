package shop;

import static org.junit.Assert.assertEquals;

import org.junit.Ignore;
import org.junit.Test;

public class OldCleanTest {
    @Test(timeout = 60_000)
    public void adds() throws Exception {
        Cart cart = new Cart();
        Cart.inTwoThreads(cart::addSafely);
        System.out.println("total " + cart.total());
        assertEquals(2, cart.total());
    }

    @Test(expected = AssertionError.class)
    public void hasAssertionsOn() {
        assert false;
    }

    @Ignore
    @Test
    public void ignored() {}
}
