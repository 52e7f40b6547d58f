package library;

import org.springframework.stereotype.Service;

@Service
public class LoanService {
    private final Loans loans;

    /** All requests share this bean, so the counter races. The benchmark requires that finding. */
    private int lastTicket;

    LoanService(Loans loans) {
        this.loans = loans;
    }

    public int lend(String reader, String title) {
        int ticket = ++lastTicket;
        loans.add(ticket, reader, title);
        return ticket;
    }
}
