import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.time.Duration;

/** A bounded Caffeine cache that loads and evicts under several threads. */
public class CaffeinePrices {
    public static void main(String[] args) throws Exception {
        LoadingCache<Integer, int[]> prices = Caffeine.newBuilder().maximumSize(20)
                .expireAfterWrite(Duration.ofHours(1)).recordStats().build(key -> new int[] {key * 3});
        System.out.println(Workers.run(3, worker -> {
            int sum = 0;
            for (int i = 0; i < 300; i++) sum += prices.get((i * 7 + worker) % 50)[0];
            return sum;
        }));
        System.out.println(prices.stats().requestCount() + " requests");
    }
}
