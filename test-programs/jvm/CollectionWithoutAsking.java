// References are cleared by allocation alone, with no call of System.gc().
// expect: clean
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;

public class CollectionWithoutAsking {
    static byte[] garbage;

    public static void main(String[] args) {
        ReferenceQueue<Object> queue = new ReferenceQueue<>();
        Object kept = new Object();
        Reference<Object> toKept = new WeakReference<>(kept);
        Reference<Object> weak = new WeakReference<>(new Object());
        Reference<Object> phantom = new PhantomReference<>(new Object(), queue);
        Reference<Object> soft = new SoftReference<>(new Object());
        while (queue.poll() != phantom) garbage = new byte[1 << 20];
        System.out.println(weak.get() + " " + (toKept.get() == kept) + " " + (soft.get() != null));
    }
}
