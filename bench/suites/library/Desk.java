package library;

import java.util.List;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class Desk {
    record Slip(int ticket, String title) {}

    private final LoanService service;
    private final Loans loans;

    Desk(LoanService service, Loans loans) {
        this.service = service;
        this.loans = loans;
    }

    @PostMapping("/readers/{reader}/loans")
    Slip lend(@PathVariable String reader, @RequestParam String title) {
        return new Slip(service.lend(reader, title), title);
    }

    @GetMapping("/readers/{reader}/loans")
    List<String> list(@PathVariable String reader) {
        return loans.titlesOf(reader);
    }
}
