package shop;

import static io.restassured.RestAssured.when;
import static org.hamcrest.CoreMatchers.is;

import io.quarkus.test.InjectMock;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import java.net.URL;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;

@QuarkusTest
class VisitResourceTest {
    @InjectMock Greeter greeter;

    @TestHTTPResource("/visit")
    URL url;

    @Test
    void greets() {
        Mockito.when(greeter.greeting()).thenReturn("Welcome");
        when().get("/visit").then().statusCode(200).body(is("Welcome"));
    }

    @Test
    void servesTwoAtOnce() throws Exception {
        FutureTask<Object> other = new FutureTask<>(() -> url.openStream().readAllBytes());
        new Thread(other).start();
        url.openStream().readAllBytes();
        other.get();
    }
}
