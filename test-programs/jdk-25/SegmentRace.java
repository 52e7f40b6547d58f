// release: 25
// expect: race jdk.internal.foreign.NativeMemorySegmentImpl
// Two threads keep to their own slices of one segment, and then both count in another.
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

public class SegmentRace {
    static void work(MemorySegment own, MemorySegment counter) {
        own.fill((byte) 1);
        counter.set(ValueLayout.JAVA_INT, 0, counter.get(ValueLayout.JAVA_INT, 0) + 1); // RACE
    }

    public static void main(String[] args) throws Exception {
        try (Arena arena = Arena.ofShared()) {
            MemorySegment halves = arena.allocate(200);
            MemorySegment counter = arena.allocate(ValueLayout.JAVA_INT);
            Thread other = Thread.ofPlatform().start(() -> work(halves.asSlice(0, 100), counter));
            work(halves.asSlice(100), counter);
            other.join();
            System.out.println(halves.get(ValueLayout.JAVA_BYTE, 199));
        }
    }
}
