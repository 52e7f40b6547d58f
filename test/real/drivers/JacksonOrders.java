import com.fasterxml.jackson.databind.ObjectMapper;
import java.math.BigDecimal;
import java.util.*;

/** Threads that share a new ObjectMapper, and so fill its caches together. */
public class JacksonOrders {
    public record Line(String item, BigDecimal price) {}

    public record Order(int id, Date placed, List<Line> lines, Map<String, Boolean> flags) {}

    public static void main(String[] args) throws Exception {
        ObjectMapper mapper = new ObjectMapper();
        Workers.run(3, worker -> {
            Order order = new Order(worker, new Date(86_400_000L * worker),
                    List.of(new Line("tea", new BigDecimal("2.50"))), Map.of("paid", worker > 0));
            String json = mapper.writeValueAsString(order);
            return json + " " + mapper.readValue(json, Order.class).equals(order);
        }).forEach(System.out::println);
    }
}
