// Only a switch between the read and the write of a racy field loses an update.
// expect: race LostPlainUpdate.count
public class LostPlainUpdate {
    static int count;

    public static void main(String[] args) throws InterruptedException {
        Thread other = new Thread(() -> count++, "other"); // RACE
        other.start();
        count++; // RACE
        other.join();
        assert count == 2 : "an update was lost";
    }
}
