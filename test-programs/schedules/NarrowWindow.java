// The gauge fails only if it looks just before and just after one particular step of thirty.
// expect: failure
public class NarrowWindow {
    static volatile int progress;

    public static void main(String[] args) {
        new Thread(() -> {
            int before = progress, after = progress;
            assert before != 21 || after != 22 : "the gauge saw the step to 22";
        }, "gauge").start();
        new Thread(() -> {
            for (int step = 1; step <= 30; step++) progress = step;
        }, "worker").start();
    }
}
