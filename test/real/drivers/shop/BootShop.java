package shop;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Spring MVC on embedded Tomcat, asked for JSON by concurrent clients. */
@SpringBootApplication
public class BootShop {
    public record Item(String name, int price) {}

    @RestController
    public static class Items {
        @GetMapping("/items/{name}")
        public Item item(@PathVariable String name) {
            return new Item(name, name.length() * 100);
        }
    }

    static String fetch(String url) {
        try (InputStream in = URI.create(url).toURL().openStream()) {
            return new String(in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void main(String[] args) {
        try (var context = SpringApplication.run(BootShop.class, "--server.port=0",
                "--server.address=127.0.0.1", "--spring.main.banner-mode=off",
                "--logging.level.root=error")) {
            String port = context.getEnvironment().getProperty("local.server.port");
            String items = "http://127.0.0.1:" + port + "/items/";
            System.out.println(fetch(items + "tea"));
            List<CompletableFuture<String>> replies = Stream.of("kettle", "spoon", "mug")
                    .map(name -> CompletableFuture.supplyAsync(() -> fetch(items + name)))
                    .toList();
            replies.forEach(reply -> System.out.println(reply.join()));
        }
    }
}
