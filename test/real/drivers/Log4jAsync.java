import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.logging.log4j.*;
import org.apache.logging.log4j.util.StackLocator;

/** Log4j 2, configured in XML, with an asynchronous appender. Its API jar is a multi-release jar. */
public class Log4jAsync {
    public static void main(String[] args) throws Exception {
        Files.writeString(Path.of("log4j2.xml"), """
                <Configuration>
                  <Appenders>
                    <File name="file" fileName="log4j.log" append="false">
                      <PatternLayout pattern="%t %p %X{order} %M %m%n"/>
                    </File>
                    <Async name="async" includeLocation="true"><AppenderRef ref="file"/></Async>
                  </Appenders>
                  <Loggers><Root level="info"><AppenderRef ref="async"/></Root></Loggers>
                </Configuration>
                """);
        System.setProperty("log4j2.configurationFile", "log4j2.xml");
        Logger log = LogManager.getLogger();
        Workers.run(3, worker -> {
            ThreadContext.put("order", "o" + worker);
            for (int i = 0; i < 5; i++) log.info("step {} of {}", i, log.getName());
            return null;
        });
        LogManager.shutdown();
        Files.readAllLines(Path.of("log4j.log")).stream().sorted().forEach(System.out::println);
        String origin = StackLocator.class.getResource("StackLocator.class").toString();
        System.out.println(origin.substring(origin.indexOf('!')));
    }
}
