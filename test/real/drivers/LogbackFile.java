import ch.qos.logback.classic.LoggerContext;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.*;

/** SLF4J on Logback, configured in XML, with several threads writing to one file. */
public class LogbackFile {
    public static void main(String[] args) throws Exception {
        Files.writeString(Path.of("logback.xml"), """
                <configuration>
                  <appender name="file" class="ch.qos.logback.core.FileAppender">
                    <file>logback.log</file><append>false</append>
                    <encoder><pattern>%thread %level %X{order} %logger %msg%n</pattern></encoder>
                  </appender>
                  <root level="info"><appender-ref ref="file"/></root>
                </configuration>
                """);
        System.setProperty("logback.configurationFile", "logback.xml");
        LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
        Workers.run(3, worker -> {
            Logger log = LoggerFactory.getLogger("shop.till" + worker);
            MDC.put("order", "o" + worker);
            for (int i = 0; i < 5; i++) log.info("step {}", i);
            return null;
        });
        context.stop();
        Files.readAllLines(Path.of("logback.log")).stream().sorted().forEach(System.out::println);
    }
}
