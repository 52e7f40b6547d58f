package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CleanTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    @Timeout(60)
    void adds(int rounds) throws Exception {
        Cart cart = new Cart();
        for (int i = 0; i < rounds; i++) Cart.inTwoThreads(cart::addSafely);
        System.out.println("total " + cart.total());
        assertEquals(2 * rounds, cart.total());
    }

    @Disabled
    @Test
    void disabled() {}

    @Nested
    class OnDisk {
        @Test
        void hasAFolder(@TempDir Path folder) {
            assertTrue(Files.isDirectory(folder));
        }
    }
}
