import org.apache.commons.pool.BasePoolableObjectFactory;
import org.apache.commons.pool.impl.GenericObjectPool;

/** One thread closes a pool while another borrows from it. */
public class PoolClose {
    public static void main(String[] args) throws Exception {
        GenericObjectPool pool = new GenericObjectPool(new BasePoolableObjectFactory() {
            @Override
            public Object makeObject() {
                return new Object();
            }
        });
        Workers.run(2, worker -> {
            if (worker == 0) {
                Thread.sleep(50);
                pool.close();
                return null;
            }
            try {
                while (true) {
                    Object borrowed = pool.borrowObject();
                    Thread.sleep(7);
                    pool.returnObject(borrowed);
                }
            } catch (IllegalStateException closed) {
                return null;
            }
        });
        System.out.println("closed");
    }
}
