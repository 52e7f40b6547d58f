import org.apache.commons.dbcp.datasources.SharedPoolDataSource;

/** Threads that each register and close data sources of their own. */
public class DataSourceRegistry {
    public static void main(String[] args) throws Exception {
        Workers.run(2, worker -> {
            SharedPoolDataSource source = new SharedPoolDataSource();
            source.setDataSourceName("ledger" + worker);
            Thread.sleep(50);
            source.close();
            return null;
        });
        System.out.println("closed");
    }
}
