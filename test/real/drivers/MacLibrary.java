import java.io.File;
import java.net.*;
import java.nio.channels.spi.SelectorProvider;
import java.nio.file.FileSystems;
import java.security.KeyStore;
import java.util.concurrent.*;
import javax.net.ssl.*;
import javax.security.auth.kerberos.KerberosPrincipal;

/** What a program sees of the class library for macOS. The file `keys` holds a key for localhost. */
public class MacLibrary {
    static final char[] PASSWORD = "secret".toCharArray();

    static void identity() throws Exception {
        System.out.println(String.join(" ", System.getProperty("os.name"), System.getProperty("os.arch"),
                System.getProperty("sun.jnu.encoding"), System.mapLibraryName("tea")));
        System.out.println(SelectorProvider.provider().getClass().getName() + " " + FileSystems.getDefault().getClass().getName());
        System.out.println(java.awt.GraphicsEnvironment.isHeadless() + " " + new KerberosPrincipal("ann@SHOP.TEST").getRealm());
        try (var socket = new Socket()) {
            socket.bind(new InetSocketAddress("192.0.2.1", 0));
        } catch (BindException e) {
            System.out.println(e.getMessage());
        }
    }

    /** A name without a realm makes the JDK look for settings, which the host may or may not have. */
    static void kerberosSettings() {
        try {
            new KerberosPrincipal("ann");
        } catch (IllegalArgumentException e) {
            if (!e.getMessage().contains("default realm")) throw e;
        }
    }

    /** Not every image has the module `jdk.net`, so its option is looked up by name. */
    @SuppressWarnings("unchecked")
    static void options() throws Exception {
        try (var socket = new Socket()) {
            socket.setKeepAlive(true);
            var option = ModuleLayer.boot().findModule("jdk.net").isEmpty() ? StandardSocketOptions.SO_LINGER
                    : (SocketOption<Integer>) Class.forName("jdk.net.ExtendedSocketOptions").getField("TCP_KEEPIDLE").get(null);
            System.out.println(socket.getKeepAlive() + " " + socket.setOption(option, 30).getOption(option));
        }
    }

    static SSLContext tls() throws Exception {
        KeyStore store = KeyStore.getInstance(new File("keys"), PASSWORD);
        var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        keys.init(store, PASSWORD);
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }

    static void overTls() throws Exception {
        SSLContext.getDefault();
        SSLContext context = tls();
        System.out.println(ProxySelector.getDefault().select(URI.create("https://localhost")));
        try (var server = context.getServerSocketFactory().createServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            var received = new FutureTask<>(() -> {
                try (var peer = server.accept()) {
                    return new String(peer.getInputStream().readNBytes(8));
                }
            });
            new Thread(received).start();
            try (var client = context.getSocketFactory().createSocket(server.getInetAddress(), server.getLocalPort())) {
                client.getOutputStream().write("over TLS".getBytes());
                System.out.println(received.get());
            }
        }
    }

    /** A virtual thread waits for a socket through the JDK's pollers. */
    static void blockingRead() throws Exception {
        ExecutorService executor = Runtime.version().feature() < 21 ? Executors.newCachedThreadPool()
                : (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
        try (var server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Future<byte[]> read = executor.submit(() -> server.accept().getInputStream().readAllBytes());
            Thread.sleep(10);
            try (var client = new Socket(server.getInetAddress(), server.getLocalPort())) {
                Thread.sleep(10);
                client.getOutputStream().write("from a virtual or a platform thread".getBytes());
            }
            System.out.println(new String(read.get()));
        }
        executor.shutdown();
    }

    public static void main(String[] args) throws Exception {
        System.setProperty("java.net.useSystemProxies", "true");
        identity();
        kerberosSettings();
        options();
        overTls();
        blockingRead();
    }
}
