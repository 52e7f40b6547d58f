package shop;

import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;

@Path("/visit")
public class VisitResource {
    @Inject Greeter greeter;
    private int visits; // The planted race.

    @GET
    public String visit() throws InterruptedException {
        visits++;
        Thread.sleep(500);
        visits++;
        return greeter.greeting();
    }
}
