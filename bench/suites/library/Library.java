package library;

import org.springframework.boot.autoconfigure.SpringBootApplication;

/** A lending library on Spring Boot: a web layer, a service, and H2 behind a connection pool. */
@SpringBootApplication
public class Library {}
