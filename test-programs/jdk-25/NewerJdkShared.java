// Objects that newer JDKs fill lazily or publish in new ways, shared as their documentation allows.
// release: 25
// expect: clean
import java.math.BigInteger;
import java.security.*;
import java.security.interfaces.ECPrivateKey;
import java.security.spec.*;
import java.util.*;
import java.util.concurrent.*;

public class NewerJdkShared {
    static int handedOn;

    static void inThreeThreads(Runnable work) throws InterruptedException {
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < 3; i++) threads.add(Thread.ofPlatform().start(work));
        for (Thread thread : threads) thread.join();
    }

    static ECPrivateKey decodedKey() throws GeneralSecurityException {
        AlgorithmParameters curve = AlgorithmParameters.getInstance("EC");
        curve.init(new ECGenParameterSpec("secp256r1"));
        KeyFactory factory = KeyFactory.getInstance("EC");
        KeySpec numbers = new ECPrivateKeySpec(BigInteger.TEN, curve.getParameterSpec(ECParameterSpec.class));
        byte[] encoded = factory.generatePrivate(numbers).getEncoded();
        return (ECPrivateKey) factory.generatePrivate(new PKCS8EncodedKeySpec(encoded));
    }

    public static void main(String[] args) throws Exception {
        ECPrivateKey key = decodedKey();
        SequencedMap<Integer, Integer> map = new LinkedHashMap<>(Map.of(1, 2));
        inThreeThreads(() -> System.out.println(key.getS() + " " + map.sequencedKeySet() + map.reversed()));

        handedOn++;
        ForkJoinPool.commonPool().schedule(() -> handedOn++, 5, TimeUnit.MILLISECONDS).get();
        Queue<int[]> queue = new LinkedTransferQueue<>(List.of(new int[] {1}));
        Thread.startVirtualThread(() -> queue.add(new int[] {2}));
        Thread.sleep(50);
        for (int[] element : queue) handedOn += element[0];
        System.out.println(handedOn);
    }
}
