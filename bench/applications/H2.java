// H2 running SQL on a database in memory: inserts, updates in transactions, joins and aggregates.
// One thread does it all, since H2's own caches race once two threads share them.
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

public class H2 {
    static final int CUSTOMERS = 200;
    static final int ORDERS_PER_ROUND = 1000;
    static final int ORDERS_PER_COMMIT = 20;
    static final String REPORT = "select c.region, count(*), sum(o.amount) from orders o"
            + " join customer c on c.id = o.customer group by c.region order by c.region";

    static void createTables(Statement sql) throws SQLException {
        sql.execute("create table customer(id int primary key, region varchar(20), spent bigint)");
        sql.execute("create table orders(id int primary key, customer int references customer(id), amount int)");
        sql.execute("insert into customer select x - 1, 'region ' || mod(x, 7), 0"
                + " from system_range(1, " + CUSTOMERS + ")");
    }

    static void placeOrders(Connection connection, int seed) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement("insert into orders values(?, ?, ?)");
                PreparedStatement charge =
                        connection.prepareStatement("update customer set spent = spent + ? where id = ?")) {
            for (int order = 1; order <= ORDERS_PER_ROUND; order++) {
                seed = seed * 1664525 + 1013904223;
                int customer = (seed >>> 8) % CUSTOMERS;
                int amount = seed >>> 22;
                insert.setInt(1, order);
                insert.setInt(2, customer);
                insert.setInt(3, amount);
                insert.executeUpdate();
                charge.setInt(1, amount);
                charge.setInt(2, customer);
                charge.executeUpdate();
                if (order % ORDERS_PER_COMMIT == 0) {
                    connection.commit();
                }
            }
        }
    }

    static long digest(Statement sql, String query) throws SQLException {
        long digest = 0;
        try (ResultSet rows = sql.executeQuery(query)) {
            while (rows.next()) {
                for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
                    digest = digest * 31 + rows.getString(column).hashCode();
                }
            }
        }
        return digest;
    }

    public static void main(String[] args) throws SQLException {
        int scale = args.length > 0 ? Integer.parseInt(args[0]) : 10;
        long checksum = 0;
        try (Connection connection = DriverManager.getConnection("jdbc:h2:mem:shop");
                Statement sql = connection.createStatement()) {
            createTables(sql);
            connection.setAutoCommit(false);
            for (int round = 0; round < scale; round++) {
                placeOrders(connection, round);
                checksum = checksum * 31 + digest(sql, REPORT);
                sql.execute("delete from orders");
            }
            checksum = checksum * 31 + digest(sql, "select id, spent from customer order by spent, id");
        }
        System.out.println("H2 checksum " + checksum);
    }
}
