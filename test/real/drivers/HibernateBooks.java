import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.cfg.Configuration;

/** Threads that store entities through one Hibernate session factory, on H2. */
public class HibernateBooks {
    @Entity(name = "Book")
    public static class Book {
        @Id int id;
        String title;
    }

    public static void main(String[] args) throws Exception {
        try (var sessions = new Configuration().addAnnotatedClass(Book.class)
                .setProperty("hibernate.connection.url", "jdbc:h2:mem:books")
                .setProperty("hibernate.hbm2ddl.auto", "create").buildSessionFactory()) {
            Workers.run(2, worker -> {
                Book book = new Book();
                book.id = worker;
                book.title = "volume " + worker;
                sessions.inTransaction(session -> session.persist(book));
                return null;
            });
            sessions.inSession(session -> System.out.println(
                    session.createQuery("select title from Book order by id", String.class).list()));
        }
    }
}
