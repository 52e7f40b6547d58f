import static org.mockito.Mockito.*;

/** A Mockito mock, which Byte Buddy generates as a subclass, called from several threads. */
public class MockitoStubs {
    public static class Prices {
        public int of(String item) {
            throw new UnsupportedOperationException();
        }
    }

    public static void main(String[] args) throws Exception {
        Prices prices = mock(Prices.class);
        when(prices.of("tea")).thenReturn(3);
        System.out.println(Workers.run(3, worker -> prices.of(worker == 0 ? "mug" : "tea")));
        verify(prices, times(2)).of("tea");
    }
}
