// The counter races only if the auditor looks at one moment, which the first schedules seldom hit.
// expect: any
public class RareRaceLosesUpdate {
    static volatile int page;
    static int notes;

    public static void main(String[] args) throws InterruptedException {
        Thread printer = new Thread(() -> {
            for (int next = 1; next <= 16; next++) page = next;
            notes++;
        }, "printer");
        printer.start();
        int own = page == 11 ? 1 : 0;
        if (own == 1) notes++;
        printer.join();
        assert notes == own + 1 : "a note was lost";
    }
}
