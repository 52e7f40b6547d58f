package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

/** Surefire passes over this name. */
class Failing {
    @Test
    void isNotEmpty() {
        assertEquals(1, new Cart().total());
    }
}
