// expect: clean
// Platform modules, the time zone, the environment, the process, host names and secure randomness.
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Locale;
import java.util.TimeZone;

public class PlatformAndHost {
    public static void main(String[] args) throws Exception {
        System.out.println(java.sql.Date.valueOf("2020-02-29") + " " + java.sql.Date.class.getClassLoader().getName());
        System.out.println(String.format(Locale.GERMANY, "%,.2f", 12345.678));
        try (var in = Object.class.getResourceAsStream("Runnable.class")) {
            byte[] viaFileSystem = Files.readAllBytes(Path.of(URI.create("jrt:/java.base/java/lang/Runnable.class")));
            System.out.println((viaFileSystem.length > 0) + " " + Arrays.equals(viaFileSystem, in.readAllBytes()));
        }

        System.out.println(TimeZone.getDefault().getID());
        System.out.println(System.getenv("HOME") + " " + System.getenv("NO SUCH VARIABLE") + " " + System.console());
        ProcessHandle self = ProcessHandle.current();
        System.out.println(self.isAlive() + " " + self.info().user() + " " + self.info().startInstant().isPresent());
        System.out.println(ProcessHandle.of(self.pid()).get().equals(self));

        System.out.println(InetAddress.getByName("localhost") + " " + InetAddress.getByName("192.0.2.1"));
        System.out.println(InetAddress.getByName("::1").isLoopbackAddress() + " " + InetAddress.getLoopbackAddress());

        for (String algorithm : new String[] {"NativePRNG", "SHA1PRNG", "DRBG"}) {
            SecureRandom random = SecureRandom.getInstance(algorithm);
            System.out.println(algorithm + " " + (random.nextLong() != random.nextLong()) + " " + random.generateSeed(8).length);
        }
    }
}
