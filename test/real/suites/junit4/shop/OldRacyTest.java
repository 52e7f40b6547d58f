package shop;

import org.junit.Test;

public class OldRacyTest {
    @Test
    public void adds() throws Exception {
        Cart.inTwoThreads(new Cart()::add);
    }
}
