// Unix-domain sockets, which order as TCP does, urgent data, and the selector that stands on poll(2).
// expect: clean
import static java.net.StandardProtocolFamily.UNIX;

import java.io.IOException;
import java.net.*;
import java.nio.ByteBuffer;
import java.nio.channels.*;
import java.nio.file.*;

public class RarerSockets {
    interface Action {
        void run() throws Exception;
    }

    static int prepared;

    static void refused(Action action) {
        try {
            action.run();
            System.out.println("not refused");
        } catch (Exception e) {
            System.out.println(e);
        }
    }

    static void unixSockets() throws Exception {
        Path folder = Files.createTempDirectory("unix");
        var address = UnixDomainSocketAddress.of(folder.resolve("server"));
        var clientAddress = UnixDomainSocketAddress.of(folder.resolve("client"));
        refused(() -> SocketChannel.open(address));
        refused(() -> ServerSocketChannel.open(UNIX).bind(UnixDomainSocketAddress.of(folder.resolve("no/such"))));
        refused(() -> ServerSocketChannel.open(UNIX).bind(UnixDomainSocketAddress.of("x".repeat(200))));
        try (var server = ServerSocketChannel.open(UNIX).bind(address); var selector = Selector.open()) {
            refused(() -> ServerSocketChannel.open(UNIX).bind(address));
            System.out.println(server.getLocalAddress().equals(address));
            Thread client = new Thread(() -> {
                try (var channel = SocketChannel.open(UNIX).bind(clientAddress)) {
                    channel.connect(address);
                    prepared = 42;
                    channel.write(ByteBuffer.wrap(new byte[] {1, 2, 3}));
                } catch (IOException e) {
                    throw new AssertionError(e);
                }
            });
            client.start();
            server.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
            System.out.println(selector.select());
            try (var peer = server.accept()) {
                System.out.println(peer.read(ByteBuffer.allocate(8)) + " " + prepared);
                System.out.println(peer.getRemoteAddress().equals(clientAddress) + " " + peer.read(ByteBuffer.allocate(8)));
                for (var option : peer.supportedOptions()) {
                    if (!option.name().equals("SO_PEERCRED")) continue;
                    String credentials = peer.getOption(option).toString();
                    if (!credentials.contains(System.getProperty("user.name"))) throw new AssertionError(credentials);
                }
                client.join();
                refused(() -> peer.write(ByteBuffer.allocate(1)));
            }
        }
        // Closing leaves the files, and nothing else.
        refused(() -> SocketChannel.open(address));
        Files.delete(address.getPath());
        Files.delete(clientAddress.getPath());
        Files.delete(folder);
    }

    static void urgentData(boolean inline) throws Exception {
        try (var server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                var client = new Socket(server.getInetAddress(), server.getLocalPort())) {
            client.getOutputStream().write('a');
            client.sendUrgentData('!');
            client.getOutputStream().write('b');
            client.shutdownOutput();
            try (var peer = server.accept()) {
                peer.setOOBInline(inline);
                System.out.println(new String(peer.getInputStream().readAllBytes()));
            }
        }
    }

    public static void main(String[] args) throws Exception {
        System.setProperty("java.nio.channels.spi.SelectorProvider", "sun.nio.ch.PollSelectorProvider");
        unixSockets();
        urgentData(false);
        urgentData(true);
        System.out.println(InetAddress.getLoopbackAddress().isReachable(1000));
    }
}
