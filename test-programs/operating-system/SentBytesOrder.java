// A send happens before the receipt of those bytes, and not before the receipt of earlier ones.
// expect: race SentBytesOrder.afterFirstByte
import java.net.*;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;

public class SentBytesOrder {
    static int beforeFirstByte;
    static int afterFirstByte;
    static int beforePipeClosed;

    public static void main(String[] args) throws Exception {
        ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Socket client = new Socket(server.getInetAddress(), server.getLocalPort());
        Socket peer = server.accept();
        Pipe pipe = Pipe.open();
        new Thread(() -> {
            try {
                beforeFirstByte = 1;
                client.getOutputStream().write(1);
                afterFirstByte = 1; // RACE
                client.getOutputStream().write(2);
                beforePipeClosed = 1;
                pipe.sink().close();
            } catch (Exception e) {
                throw new AssertionError(e);
            }
        }).start();
        Thread.sleep(50);
        peer.getInputStream().read();
        System.out.println(beforeFirstByte);
        afterFirstByte = 2; // RACE
        pipe.source().read(ByteBuffer.allocate(1));
        System.out.println(beforePipeClosed);
    }
}
