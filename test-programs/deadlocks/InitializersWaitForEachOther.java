// Each class's initializer needs the other class, and a different thread runs each.
// expect: deadlock
import java.util.concurrent.Phaser;

public class InitializersWaitForEachOther {
    static final Phaser bothStarted = new Phaser(2);

    static class Left {
        static int value = bothStarted.arriveAndAwaitAdvance() + Right.value;
    }

    static class Right {
        static int value = bothStarted.arriveAndAwaitAdvance() + Left.value;
    }

    public static void main(String[] args) {
        new Thread(() -> System.out.println(Left.value)).start();
        System.out.println(Right.value);
    }
}
