// A plain flag between fences races, yet publishes. It publishes nothing without the acquire fence.
// expect: race FencesAroundPlainFlag.fencedFlag
// expect: race FencesAroundPlainFlag.halfFencedFlag
// expect: race FencesAroundPlainFlag.behindHalfFence
import java.lang.invoke.VarHandle;

public class FencesAroundPlainFlag {
    boolean fencedFlag;
    boolean halfFencedFlag;
    int behindFences;
    int behindHalfFence;

    void publish() {
        behindFences = 1;
        VarHandle.releaseFence();
        fencedFlag = true; // RACE
        behindHalfFence = 2; // RACE
        VarHandle.releaseFence();
        halfFencedFlag = true; // RACE
    }

    boolean isPublished() {
        boolean published = fencedFlag; // RACE
        VarHandle.acquireFence();
        return published;
    }

    public static void main(String[] args) {
        FencesAroundPlainFlag shared = new FencesAroundPlainFlag();
        new Thread(shared::publish).start();
        while (!shared.isPublished()) Thread.yield();
        System.out.println(shared.behindFences);
        while (!shared.halfFencedFlag) Thread.yield(); // RACE
        System.out.println(shared.behindHalfFence); // RACE
    }
}
