// The messages of the NullPointerExceptions that the VM throws.
// expect: clean
import java.util.List;
import java.util.function.Function;

public class HelpfulNullPointers {
    static int[][] grid = new int[2][];
    static HelpfulNullPointers none;
    HelpfulNullPointers next;
    long size;
    boolean[] flags;

    static String missing(Object a, String[] b, List<String> c) {
        return null;
    }

    static void attempt(Runnable action) {
        try {
            action.run();
        } catch (NullPointerException e) {
            System.out.println(e.getMessage());
        }
    }

    public static void main(String[] args) {
        HelpfulNullPointers ring = new HelpfulNullPointers();
        HelpfulNullPointers last = new HelpfulNullPointers();
        ring.next = last;
        int index = args.length + 1;
        String text = null;
        attempt(() -> text.length());
        attempt(() -> none.size++);
        attempt(() -> ring.next.next.size = 1);
        attempt(() -> grid[index][0]++);
        attempt(() -> grid[1][0] = 1);
        attempt(() -> System.out.println(grid[index + 0 * args.length].length));
        attempt(() -> last.flags[0] = true);
        attempt(() -> missing(null, null, null).indexOf("a", 1));
        attempt(() -> (index > 0 ? none : last).toString());
        attempt(() -> grid[0].clone());
        attempt(() -> {
            synchronized (none) {
                System.out.println("unreachable");
            }
        });
        attempt(() -> {
            throw null;
        });
        attempt(() -> {
            throw new NullPointerException();
        });
        attempt(() -> System.arraycopy(null, 0, grid, 0, 1));
        attempt(() -> ((Function<String, Integer>) String::length).apply(null));
        attempt(() -> new String((char[]) null));
    }
}
