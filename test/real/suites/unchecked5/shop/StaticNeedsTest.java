package shop;

import org.junit.jupiter.api.Test;

class StaticNeedsTest {
    static {
        Lacking.loadLibrary();
    }

    @Test
    void first() {}

    @Test
    void second() {}
}
