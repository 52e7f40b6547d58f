// Each end of a connection inside the program waits for the other to speak.
// expect: deadlock
import java.io.IOException;
import java.net.*;

public class BothEndsRead {
    public static void main(String[] args) throws Exception {
        ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        new Thread(() -> {
            try {
                server.accept().getInputStream().read();
            } catch (IOException e) {
                throw new AssertionError(e);
            }
        }).start();
        new Socket(server.getInetAddress(), server.getLocalPort()).getInputStream().read();
    }
}
