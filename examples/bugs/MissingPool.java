import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import org.apache.commons.dbcp2.PoolingDriver;
import org.apache.commons.pool2.BaseObjectPool;
import org.apache.commons.pool2.ObjectPool;

// Looks up a pool of Commons DBCP that is registered throughout, while another thread registers others.
public class MissingPool {
    // It is only looked up, so it needs no connections.
    static final ObjectPool<Connection> POOL = new BaseObjectPool<>() {
        @Override
        public Connection borrowObject() {
            throw new UnsupportedOperationException();
        }

        @Override
        public void returnObject(Connection connection) {}

        @Override
        public void invalidateObject(Connection connection) {}
    };

    public static void main(String[] args) throws SQLException {
        int others = Integer.parseInt(args[0]);
        PoolingDriver own = new PoolingDriver();
        own.registerPool("main", POOL);
        // DriverManager has an instance of its own, through which it serves every such URL.
        PoolingDriver shared = (PoolingDriver) DriverManager.getDriver(PoolingDriver.URL_PREFIX + "main");

        CompletableFuture<Void> registering = CompletableFuture.runAsync(() -> {
            for (int n = 0; n < others; n++) {
                own.registerPool("other-" + n, POOL);
            }
        });
        int failures = 0;
        do {
            try {
                shared.getConnectionPool("main");
            } catch (SQLException e) {
                failures++;
            }
        } while (!registering.isDone());
        System.out.println(failures + " look-ups did not find the pool");
    }
}
