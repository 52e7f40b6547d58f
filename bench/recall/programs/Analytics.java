// units: 6144, in phases of 256
// A batch job. Each day's sales pass through parallel streams, between sequential computations.
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;

public class Analytics {
    record Sale(int id, int region, int cents) {}

    static final Map<Integer, Double> RATES = new ConcurrentHashMap<>();
    static final LongAdder CONVERTED = new LongAdder();

    static double convert(Sale sale) {
        // PLACE sale.id()
        double rate = RATES.computeIfAbsent(sale.region(), region -> 1 + region / 10.0);
        CONVERTED.increment();
        // PLACE sale.id()
        return sale.cents() * rate;
    }

    static boolean isLarge(Sale sale) {
        // PLACE sale.id()
        return sale.cents() > 300;
    }

    static double smooth(double total) {
        for (int i = 0; i < 100_000; i++) total = total * 0.999 + 1;
        return total;
    }

    public static void main(String[] args) {
        Random random = new Random(1);
        double trend = 0;
        for (int day = 0; day < 24; day++) {
            List<Sale> sales = new ArrayList<>();
            for (int i = 0; i < 256; i++) sales.add(new Sale(day * 256 + i, random.nextInt(12), random.nextInt(1000)));
            Collections.shuffle(sales, random);
            Map<Integer, Double> byRegion = sales.parallelStream()
                    .filter(sale -> isLarge(sale) || sale.region() >= 0)
                    .collect(Collectors.groupingBy(Sale::region, Collectors.summingDouble(Analytics::convert)));
            int largest = sales.parallelStream().mapToInt(Sale::cents).max().orElse(0);
            trend = smooth(trend + byRegion.size() + largest);
        }
    }
}
