// expect: clean
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Objects;

/** The boot loader also holds arrays and proxies, which bring no package of their own. */
public class BootPackages {
    public static void main(String[] args) throws Exception {
        Class.forName("[Ljava.util.List;");
        Proxy.newProxyInstance(null, new Class<?>[] {Runnable.class}, (proxy, method, words) -> null);
        Package[] packages = Package.getPackages();
        System.out.println(Arrays.stream(packages).anyMatch(Objects::isNull));
        System.out.println(Arrays.asList(packages).contains(String.class.getPackage()));
    }
}
