// What a final field leads to is safe to read, though the object itself is published by a race.
// expect: race FinalFieldsLeadToData.shared
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

public class FinalFieldsLeadToData {
    static class Price {
        int cents = 250;
    }

    static class Catalogue {
        final int[] codes = {7, 8, 9};
        final Map<String, Price> prices = new HashMap<>();
        final List<String> names;
        final String title = new StringBuilder("cata").append("logue").toString();

        Catalogue(List<String> names) {
            this.names = names;
            prices.put("tea", new Price());
        }
    }

    static Catalogue shared;

    public static void main(String[] args) throws InterruptedException {
        new Thread(() -> {
            List<String> names = new ArrayList<>();
            names.add("tea");
            shared = new Catalogue(names); // RACE
        }).start();
        Catalogue seen;
        while ((seen = shared) == null) Thread.sleep(1); // RACE
        System.out.println(seen.codes[1] + " " + seen.prices.get(seen.names.get(0)).cents + " " + seen.title);
    }
}
