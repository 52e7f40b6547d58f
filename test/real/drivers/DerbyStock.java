import java.sql.DriverManager;
import java.sql.SQLException;

/** Threads that update one row of a Derby database on disk. Derby compiles its SQL to classes. */
public class DerbyStock {
    static final String URL = "jdbc:derby:stock" + System.nanoTime() + ";create=true";

    public static void main(String[] args) throws Exception {
        try (var connection = DriverManager.getConnection(URL); var sql = connection.createStatement()) {
            sql.execute("create table stock(amount int)");
            sql.execute("insert into stock values(0)");
            Workers.run(2, worker -> {
                try (var own = DriverManager.getConnection(URL); var update = own.createStatement()) {
                    for (int i = 0; i < 5; i++) update.execute("update stock set amount = amount + 1");
                }
                return null;
            });
            var rows = sql.executeQuery("select amount from stock");
            while (rows.next()) System.out.println(rows.getInt(1));
        }
        try {
            DriverManager.getConnection("jdbc:derby:;shutdown=true");
        } catch (SQLException shutDown) {
            System.out.println(shutDown.getSQLState());
        }
    }
}
