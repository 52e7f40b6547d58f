import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

// A large search tree of products, which threads query under a read lock and now and then restock.
// Stresses many small objects that every thread reads, each time in a new epoch.
// Queries read only prices, and restocking commutes, so the checksum does not depend on order.
public class Catalog {
    static final int THREADS = 4;
    static final int PRODUCTS = 100000;
    static final int QUERIES_PER_SCALE = 15000;
    static final int QUERIES_PER_RESTOCK = 500;
    static final int CODES = 1 << 22;
    static final int RANGE = 1000;

    static final class Product {
        int code;
        int price;
        int stock;
        Product lower;
        Product higher;

        Product(int code, int price) {
            this.code = code;
            this.price = price;
        }
    }

    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    private Product root;

    void restock(int code, int price) {
        lock.writeLock().lock();
        try {
            root = restock(root, code, price);
        } finally {
            lock.writeLock().unlock();
        }
    }

    private static Product restock(Product node, int code, int price) {
        if (node == null) {
            return new Product(code, price);
        }
        if (code < node.code) {
            node.lower = restock(node.lower, code, price);
        } else if (code > node.code) {
            node.higher = restock(node.higher, code, price);
        } else {
            node.stock++;
        }
        return node;
    }

    long priceOfRange(int from, int to) {
        lock.readLock().lock();
        try {
            return priceOfRange(root, from, to);
        } finally {
            lock.readLock().unlock();
        }
    }

    private static long priceOfRange(Product node, int from, int to) {
        if (node == null) {
            return 0;
        }
        long sum = from <= node.code && node.code <= to ? node.price : 0;
        if (from < node.code) {
            sum += priceOfRange(node.lower, from, to);
        }
        if (node.code < to) {
            sum += priceOfRange(node.higher, from, to);
        }
        return sum;
    }

    static long stockOf(Product node) {
        return node == null ? 0 : node.stock + stockOf(node.lower) + stockOf(node.higher);
    }

    long serve(int seed, int queries, int[] codes) {
        long total = 0;
        for (int n = 1; n <= queries; n++) {
            seed = next(seed);
            int from = (seed >>> 8) % CODES;
            total += priceOfRange(from, from + RANGE);
            if (n % QUERIES_PER_RESTOCK == 0) {
                restock(codes[from % codes.length], 0);
            }
        }
        return total;
    }

    static int next(int seed) {
        return seed * 1664525 + 1013904223;
    }

    public static void main(String[] args) throws InterruptedException {
        int scale = args.length > 0 ? Integer.parseInt(args[0]) : 10;
        Catalog catalog = new Catalog();
        int[] codes = new int[PRODUCTS];
        int seed = 42;
        for (int n = 0; n < PRODUCTS; n++) {
            seed = next(seed);
            codes[n] = (seed >>> 8) % CODES;
            catalog.restock(codes[n], 1 + (seed >>> 24));
        }

        long[] totals = new long[THREADS];
        List<Thread> clerks = new ArrayList<>();
        for (int n = 0; n < THREADS; n++) {
            int id = n;
            Thread clerk = new Thread(() -> totals[id] = catalog.serve(id + 1, scale * QUERIES_PER_SCALE, codes));
            clerks.add(clerk);
            clerk.start();
        }
        long checksum = 0;
        for (int id = 0; id < THREADS; id++) {
            clerks.get(id).join();
            checksum = checksum * 31 + totals[id];
        }
        System.out.println("Catalog checksum " + (checksum * 31 + stockOf(catalog.root)));
    }
}
