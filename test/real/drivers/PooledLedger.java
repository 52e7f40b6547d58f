import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;

/** JDBC transactions on an HSQLDB database in memory, through a HikariCP pool. */
public class PooledLedger {
    public static void main(String[] args) throws Exception {
        HikariConfig config = new HikariConfig();
        config.setJdbcUrl("jdbc:hsqldb:mem:ledger");
        config.setMaximumPoolSize(2);
        try (HikariDataSource pool = new HikariDataSource(config)) {
            try (var connection = pool.getConnection(); var sql = connection.createStatement()) {
                sql.execute("create table entry(account int, amount decimal(9, 2))");
            }
            Workers.run(3, worker -> {
                for (int i = 0; i < 10; i++) {
                    try (var connection = pool.getConnection();
                            var insert = connection.prepareStatement("insert into entry values(?, ?)")) {
                        connection.setAutoCommit(false);
                        insert.setInt(1, worker);
                        insert.setDouble(2, i * 1.25 + worker);
                        insert.executeUpdate();
                        connection.commit();
                    }
                }
                return null;
            });
            try (var connection = pool.getConnection(); var sql = connection.createStatement()) {
                var rows = sql.executeQuery("select account, sum(amount) from entry group by account order by 1");
                while (rows.next()) System.out.println(rows.getInt(1) + " " + rows.getBigDecimal(2));
            }
        }
    }
}
