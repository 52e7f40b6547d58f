import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.*;
import io.netty.channel.epoll.*;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.*;
import io.netty.handler.codec.LineBasedFrameDecoder;
import io.netty.handler.codec.string.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.function.BiConsumer;

/** A Netty line server and its clients, on the native transport if that loads and else on NIO. */
public class NettyLines {
    static ChannelHandler onLine(BiConsumer<Channel, String> action) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                channel.pipeline().addLast(new LineBasedFrameDecoder(200), new StringDecoder(),
                        new StringEncoder(), new SimpleChannelInboundHandler<String>() {
                            @Override
                            protected void channelRead0(ChannelHandlerContext context, String line) {
                                action.accept(channel, line);
                            }
                        });
            }
        };
    }

    public static void main(String[] args) throws Exception {
        boolean epoll = Epoll.isAvailable();
        EventLoopGroup loops = epoll ? new EpollEventLoopGroup(3) : new NioEventLoopGroup(3);
        Channel server = new ServerBootstrap().group(loops)
                .channel(epoll ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
                .childHandler(onLine((peer, line) -> peer.writeAndFlush(line.toUpperCase() + "\n")))
                .bind("127.0.0.1", 0).sync().channel();
        System.out.println(Workers.run(3, worker -> {
            BlockingQueue<String> replies = new LinkedBlockingQueue<>();
            Channel client = new Bootstrap().group(loops)
                    .channel(epoll ? EpollSocketChannel.class : NioSocketChannel.class)
                    .handler(onLine((peer, line) -> replies.add(line)))
                    .connect(server.localAddress()).sync().channel();
            List<String> received = new ArrayList<>();
            for (int i = 0; i < 10; i++) client.writeAndFlush("line" + worker + i + "\n");
            for (int i = 0; i < 10; i++) received.add(replies.take());
            client.close().sync();
            return received;
        }));
        server.close().sync();
        loops.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
    }
}
