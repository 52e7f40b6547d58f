// Sockets, pipes and selectors inside one program, and how each of them fails.
// expect: clean
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.*;
import java.nio.ByteBuffer;
import java.nio.channels.*;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

public class SocketsAndSelectors {
    static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    static final InetSocketAddress ANY_PORT = new InetSocketAddress(LOOPBACK, 0);

    static Object outcome(Callable<?> action) {
        try {
            return action.call();
        } catch (Exception e) {
            return e;
        }
    }

    static void show(String what, Callable<?> action) {
        System.out.println(what + ": " + outcome(action));
    }

    interface Disturbance {
        void apply(Thread blocked) throws IOException;
    }

    static void disturb(String what, Callable<?> blocking, Disturbance disturbance) throws Exception {
        FutureTask<Object> result = new FutureTask<>(() -> outcome(blocking));
        Thread thread = new Thread(result);
        thread.start();
        Thread.sleep(150);
        disturbance.apply(thread);
        System.out.println(what + ": " + result.get());
    }

    static void failures() throws Exception {
        ServerSocket server = new ServerSocket(0, 5, LOOPBACK);
        int port = server.getLocalPort();
        show("bind twice", () -> new ServerSocket(port, 5, LOOPBACK));
        server.setSoTimeout(20);
        show("nobody comes", server::accept);
        server.setSoTimeout(0);

        Socket client = new Socket(LOOPBACK, port);
        Socket peer = server.accept();
        show("ends agree", () -> client.getLocalSocketAddress().equals(peer.getRemoteSocketAddress()));
        client.setTcpNoDelay(true);
        show("options", () -> client.getTcpNoDelay() + " " + client.getSoLinger());
        client.getOutputStream().write(new byte[] {1, 2, 3});
        client.shutdownOutput();
        show("half closed", () -> peer.getInputStream().readAllBytes().length);
        peer.setSoLinger(true, 0);
        disturb("closed while reading", () -> client.getInputStream().read(), t -> client.close());
        peer.close();

        Socket victim = new Socket(LOOPBACK, port);
        Socket rude = server.accept();
        rude.setSoLinger(true, 0);
        rude.close();
        show("reset", () -> victim.getInputStream().read());
        show("write after reset", () -> {
            victim.getOutputStream().write(1);
            return "written";
        });

        disturb("closed while accepting", server::accept, t -> server.close());
        show("refused", () -> new Socket(LOOPBACK, port));
    }

    /** More than any buffer holds, so that the writer has to wait for the reader. */
    static void selectedTransfer() throws Exception {
        int total = 9 << 20;
        try (Selector selector = Selector.open();
                ServerSocketChannel server = ServerSocketChannel.open().bind(ANY_PORT);
                SocketChannel client = SocketChannel.open()) {
            server.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
            show("nothing selected", () -> selector.select(10));
            client.configureBlocking(false);
            boolean connected = client.connect(server.getLocalAddress());
            client.register(selector, connected ? SelectionKey.OP_WRITE : SelectionKey.OP_CONNECT);
            ByteBuffer out = ByteBuffer.allocateDirect(total).put(total - 1, (byte) 42);
            ByteBuffer in = ByteBuffer.allocateDirect(total + 1);
            for (boolean ended = false; !ended; selector.selectedKeys().clear()) {
                selector.select();
                for (SelectionKey key : selector.selectedKeys()) {
                    if (key.isAcceptable()) {
                        server.accept().configureBlocking(false).register(selector, SelectionKey.OP_READ);
                    } else if (key.isConnectable()) {
                        if (client.finishConnect()) key.interestOps(SelectionKey.OP_WRITE);
                    } else if (key.isWritable()) {
                        client.write(new ByteBuffer[] {out});
                        if (!out.hasRemaining()) client.close();
                    } else if (((SocketChannel) key.channel()).read(in) < 0) {
                        key.channel().close();
                        ended = true;
                    }
                }
            }
            System.out.println("transferred " + in.position() + ", last " + in.get(total - 1));
            disturb("woken", selector::select, t -> selector.wakeup());
            disturb("interrupted selector", selector::select, Thread::interrupt);
        }
    }

    static void pipes() throws Exception {
        Pipe pipe = Pipe.open();
        pipe.sink().write(UTF_8.encode("through"));
        show("pipe", () -> pipe.source().read(ByteBuffer.allocate(20)));
        disturb("whole write", () -> pipe.sink().write(ByteBuffer.allocateDirect(200_000)), t -> {
            ByteBuffer all = ByteBuffer.allocateDirect(200_000);
            while (all.hasRemaining()) pipe.source().read(all);
        });
        disturb("interrupted pipe", () -> pipe.source().read(ByteBuffer.allocate(1)), Thread::interrupt);
        show("no reader", () -> pipe.sink().write(ByteBuffer.allocate(1)));
    }

    static void datagrams() throws Exception {
        try (DatagramSocket a = new DatagramSocket(ANY_PORT);
                DatagramChannel b = DatagramChannel.open().bind(ANY_PORT)) {
            b.send(UTF_8.encode("too long for it"), a.getLocalSocketAddress());
            DatagramPacket packet = new DatagramPacket(new byte[8], 8);
            a.receive(packet);
            show("datagram", () -> new String(packet.getData(), UTF_8));
            b.connect(a.getLocalSocketAddress());
            a.send(packet);
            show("answer", () -> b.read(ByteBuffer.allocate(20)));
            a.setSoTimeout(20);
            show("no datagram", () -> {
                a.receive(packet);
                return "received";
            });
        }
    }

    static void asynchronous() throws Exception {
        try (var server = AsynchronousServerSocketChannel.open().bind(ANY_PORT);
                var client = AsynchronousSocketChannel.open()) {
            var accepted = server.accept();
            client.connect(server.getLocalAddress()).get();
            var read = accepted.get().read(ByteBuffer.allocate(20));
            client.write(UTF_8.encode("later")).get();
            show("asynchronous", read::get);
        }
    }

    public static void main(String[] args) throws Exception {
        failures();
        selectedTransfer();
        pipes();
        datagrams();
        asynchronous();
        NetworkInterface loopback = NetworkInterface.getByInetAddress(LOOPBACK);
        System.out.println(loopback + " " + loopback.isUp() + " " + loopback.isLoopback()
                + " " + loopback.getMTU() + " " + loopback.getHardwareAddress());
    }
}
