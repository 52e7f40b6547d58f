// No application method is on the task's stack, so the method reference's own line is blamed.
// expect: race java.util.ArrayList
import java.util.ArrayList;
import java.util.List;

public class MethodReferenceIsBlamed {
    public static void main(String[] args) throws InterruptedException {
        List<String> names = new ArrayList<>();
        Thread clearer = new Thread(names::clear); // RACE
        clearer.start();
        names.clear(); // RACE
        clearer.join();
        System.out.println("done");
    }
}
