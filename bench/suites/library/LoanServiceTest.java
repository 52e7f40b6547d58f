package library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;

import org.junit.jupiter.api.Test;

class LoanServiceTest {
    private final Loans loans = mock(Loans.class);
    private final LoanService service = new LoanService(loans);

    @Test
    void recordsTheLoan() {
        service.lend("r1", "Atlas");
        verify(loans).add(1, "r1", "Atlas");
    }

    @Test
    void numbersTheTickets() {
        assertThat(service.lend("r1", "Atlas")).isLessThan(service.lend("r1", "Almanac"));
    }
}
