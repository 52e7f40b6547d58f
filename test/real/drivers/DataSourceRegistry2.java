import org.apache.commons.dbcp2.datasources.SharedPoolDataSource;

/** Threads that each register and close data sources of their own, in the package of DBCP 2. */
public class DataSourceRegistry2 {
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
