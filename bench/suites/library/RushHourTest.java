package library;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.client.TestRestTemplate;

@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT, properties = "server.address=127.0.0.1")
class RushHourTest {
    private static final int READERS = 4;
    private static final int LOANS = 16;

    @Autowired TestRestTemplate client;

    private String borrow(int loan) {
        return client.postForObject("/readers/r{n}/loans?title=Volume{n}", null, String.class, loan % READERS, loan);
    }

    @Test
    void lendsToSeveralReadersAtOnce() {
        ExecutorService readers = Executors.newFixedThreadPool(READERS);
        List<CompletableFuture<String>> slips = IntStream.range(0, LOANS)
                .mapToObj(loan -> CompletableFuture.supplyAsync(() -> borrow(loan), readers))
                .toList();
        assertThat(slips).allSatisfy(slip -> assertThat(slip.join()).contains("Volume"));
        readers.shutdown();
    }
}
