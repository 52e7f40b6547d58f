// A loop that uses a file until a deadline goes round about as often as the system calls allow.
// expect: clean
import java.nio.file.Files;
import java.nio.file.Path;

public class TimedFileLoop {
    public static void main(String[] args) {
        long deadline = System.nanoTime() + 20_000_000;
        int calls = 0;
        while (System.nanoTime() < deadline) {
            for (int i = 0; i < 1000; i++, calls++) Files.exists(Path.of("."));
        }
        System.out.println(calls < 100_000);
    }
}
