// The last thread to start sees half a pair only if none of a hundred others has written the other half.
// expect: failure
public class CrowdOfPublishers {
    static volatile int width, height;

    public static void main(String[] args) {
        for (int i = 0; i < 100; i++) {
            new Thread(() -> {
                width = 4;
                height = 3;
            }).start();
        }
        new Thread(() -> {
            assert width == 0 || height != 0 : "half a size";
        }, "checker").start();
    }
}
