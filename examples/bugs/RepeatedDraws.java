import java.util.Arrays;
import java.util.SplittableRandom;

// Draws 64-bit numbers through a parallel stream. By chance, no two of some millions would be equal.
public class RepeatedDraws {
    public static void main(String[] args) {
        long[] draws = new SplittableRandom().longs(Integer.parseInt(args[0])).parallel().toArray();
        Arrays.sort(draws);
        int repeats = 0;
        for (int at = 1; at < draws.length; at++) {
            if (draws[at] == draws[at - 1]) repeats++;
        }
        System.out.println(repeats + " of " + draws.length + " draws were repeats");
    }
}
