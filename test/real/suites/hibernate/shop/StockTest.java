package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.LockModeType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.Version;
import org.hibernate.LazyInitializationException;
import org.hibernate.testing.orm.junit.DomainModel;
import org.hibernate.testing.orm.junit.SessionFactory;
import org.hibernate.testing.orm.junit.SessionFactoryScope;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Written as Hibernate's own tests are, on its published test harness. */
@DomainModel(annotatedClasses = {StockTest.Item.class, StockTest.Shelf.class})
@SessionFactory
public class StockTest {
    @Entity(name = "Shelf")
    public static class Shelf {
        @Id int id = 1;
        String label = "top";

        public String label() {
            return label;
        }
    }

    @Entity(name = "Item")
    public static class Item {
        @Id int id = 1;
        @Version int version;
        int stock = 10;

        @ManyToOne(fetch = FetchType.LAZY, cascade = CascadeType.ALL)
        Shelf shelf = new Shelf();
    }

    @BeforeEach
    void fill(SessionFactoryScope scope) {
        scope.inTransaction(session -> session.persist(new Item()));
    }

    @AfterEach
    void clear(SessionFactoryScope scope) {
        scope.inTransaction(session -> session.remove(session.find(Item.class, 1)));
    }

    @Test
    void loadsLazily(SessionFactoryScope scope) {
        assertEquals("top", scope.fromTransaction(session -> session.find(Item.class, 1).shelf.label()));
        Item detached = scope.fromTransaction(session -> session.find(Item.class, 1));
        assertThrows(LazyInitializationException.class, () -> detached.shelf.label());
    }

    @Test
    void refusesAStaleCopy(SessionFactoryScope scope) {
        Item stale = scope.fromTransaction(session -> session.find(Item.class, 1));
        scope.inTransaction(session -> session.find(Item.class, 1).stock--);
        assertThrows(OptimisticLockException.class, () -> scope.inTransaction(session -> session.merge(stale)));
    }

    @Test
    void sellsUnderARowLock(SessionFactoryScope scope) throws Exception {
        Cart.inTwoThreads(() -> scope.getSessionFactory()
                .inTransaction(session -> session.find(Item.class, 1, LockModeType.PESSIMISTIC_WRITE).stock--));
        String query = "select stock from Item";
        assertEquals(8, (int) scope.fromSession(session -> session.createQuery(query, Integer.class).uniqueResult()));
    }

    @Test
    void sharesAnEntity(SessionFactoryScope scope) throws Exception {
        Item item = scope.fromTransaction(session -> session.find(Item.class, 1));
        Cart.inTwoThreads(() -> item.stock--);
    }
}
