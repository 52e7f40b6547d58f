import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicInteger;
import okhttp3.OkHttpClient;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.Callback;

/** A Jetty server under OkHttp clients that share one connection pool. */
public class JettyCounter {
    public static void main(String[] args) throws Exception {
        AtomicInteger served = new AtomicInteger();
        Server server = new Server(new InetSocketAddress("127.0.0.1", 0));
        server.setHandler(new Handler.Abstract() {
            @Override
            public boolean handle(Request request, Response response, Callback callback) {
                served.incrementAndGet();
                Content.Sink.write(response, true, request.getHttpURI().getPath(), callback);
                return true;
            }
        });
        server.start();
        String base = "http://127.0.0.1:" + server.getURI().getPort() + "/";
        OkHttpClient client = new OkHttpClient();
        System.out.println(Workers.run(3, worker -> {
            StringBuilder replies = new StringBuilder();
            for (int i = 0; i < 5; i++) {
                var request = new okhttp3.Request.Builder().url(base + worker + "-" + i).build();
                try (var response = client.newCall(request).execute()) {
                    replies.append(response.body().string());
                }
            }
            return replies.toString();
        }));
        client.connectionPool().evictAll();
        server.stop();
        System.out.println("served " + served);
    }
}
