// A final field covers neither later changes to what it refers to, nor the object's other fields,
// nor unrelated data that was written before the constructor.
// expect: race FinalFieldsCoverNoMore.shared
// expect: race FinalFieldsCoverNoMore.unrelated
// expect: race FinalFieldsCoverNoMore$Table.size
// expect: race int[]
public class FinalFieldsCoverNoMore {
    static class Table {
        final int[] cells = {1, 2};
        int size = 2; // RACE
    }

    static Table shared;
    static int unrelated;
    static int seen;

    public static void main(String[] args) throws InterruptedException {
        new Thread(() -> {
            unrelated = 1; // RACE
            Table table = new Table();
            table.cells[1] = 5; // RACE
            shared = table; // RACE
        }).start();
        Table table;
        while ((table = shared) == null) Thread.sleep(1); // RACE
        seen = table.cells[0];
        seen += table.cells[1] + table.size + unrelated; // RACE
        System.out.println("done");
    }
}
