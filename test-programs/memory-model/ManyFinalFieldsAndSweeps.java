// Thousands of arrays are reached through final fields, long before they are read. The loop that
// reaches them also reads a table, to which no final field leads.
// expect: race ManyFinalFieldsAndSweeps.batch
// expect: race long[]
// tiers: all
public class ManyFinalFieldsAndSweeps {
    static final int ROWS = 3000;
    static final long[] TABLE = new long[ROWS];
    static Batch batch;

    record Row(int[] cells) {}

    record Batch(Row[] rows) {}

    static Batch build() {
        Row[] rows = new Row[ROWS];
        for (int i = 0; i < ROWS; i++) rows[i] = new Row(new int[] {i});
        Batch built = new Batch(rows);
        TABLE[ROWS - 7] = 1; // RACE
        return built;
    }

    public static void main(String[] args) throws Exception {
        new Thread(() -> batch = build()).start(); // RACE
        Batch seen;
        while ((seen = batch) == null) Thread.sleep(1); // RACE
        Row[] rows = seen.rows();
        int[][] cells = new int[ROWS][];
        long sum = 0;
        for (int i = 0; i < ROWS; i++) {
            cells[i] = rows[i].cells;
            sum += TABLE[i]; // RACE
        }
        for (int[] each : cells) sum += each[0];
        System.out.println(sum / ROWS);
    }
}
