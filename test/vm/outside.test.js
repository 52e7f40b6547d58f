// The program, and clients and servers on the loopback address that the test itself runs.
import test from 'ava';
import dgram from 'node:dgram';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { racecheck, runJdkTool } from '../support/processes.js';
import { readJson, remove, temporaryFolder, writeFiles } from '../support/workspace.js';

const HOST = '127.0.0.1';
const LARGE = 5_000_000;
const SOURCE = `
  import java.io.*;
  import java.net.*;
  import java.nio.ByteBuffer;
  import java.nio.channels.*;

  class Server {
    static int served;

    public static void main(String[] args) throws Exception {
      ServerSocket server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
      System.out.println(server.getLocalPort());
      while (true) {
        Socket socket = server.accept();
        new Thread(() -> {
          try (socket) {
            byte[] request = socket.getInputStream().readAllBytes();
            socket.getOutputStream().write((new String(request) + " " + ++served).getBytes());
          } catch (IOException e) {
            throw new AssertionError(e);
          }
        }).start();
      }
    }
  }

  class Uploader {
    public static void main(String[] args) throws Exception {
      var channel = SocketChannel.open(new InetSocketAddress("${HOST}", Integer.parseInt(args[0])));
      channel.socket().setSoTimeout(60_000);
      System.out.println(channel.socket().getInputStream().read());
      channel.write(ByteBuffer.allocateDirect(${LARGE}));
    }
  }

  class Reflector {
    public static void main(String[] args) throws Exception {
      DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
      System.out.println(socket.getLocalPort());
      DatagramPacket packet = new DatagramPacket(new byte[10], 10);
      socket.receive(packet);
      socket.send(packet);
      socket.close();
    }
  }

  class UnixRelay {
    public static void main(String[] args) throws Exception {
      try (var server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
        server.bind(UnixDomainSocketAddress.of("relay"));
        System.out.println(0);
        try (var from = server.accept(); var to = SocketChannel.open(UnixDomainSocketAddress.of("target"))) {
          Channels.newInputStream(from).transferTo(Channels.newOutputStream(to));
        }
      }
    }
  }

  class Clock {
    public static void main(String[] args) throws Exception {
      System.out.println(System.currentTimeMillis());
      Thread.sleep(100);
      System.out.println(System.currentTimeMillis());
    }
  }`;

const cwd = temporaryFolder();
test.before(() => {
  writeFiles(cwd, { 'Programs.java': SOURCE });
  return runJdkTool('javac', ['Programs.java'], { cwd });
});
test.after.always(() => remove(cwd));

/** Starts a program, and resolves once it has printed its port. */
function serving(args) {
  return new Promise((resolve, reject) => {
    const onStdout = (output, child) => {
      if (output.endsWith('\n')) resolve({ port: parseInt(output, 10), child, ended });
    };
    const ended = racecheck(['run', ...args], { cwd, onStdout });
    ended.then(({ stderr }) => reject(new Error(stderr)), reject);
  });
}

function ask(port, request) {
  return text(net.connect(port, HOST).end(request));
}

test('a server is checked while a client talks to it, until it is interrupted', async (t) => {
  const { port, child, ended } = await serving(['--json', 'server.json', 'Server']);
  t.is(await ask(port, 'first'), 'first 1');
  t.is(await ask(port, 'second'), 'second 2');
  child.kill('SIGINT');
  await ended;
  t.deepEqual(
    readJson(cwd, 'server.json').findings.map(({ variable }) => variable),
    ['Server.served'],
  );
});

test('a timeout waits for a slow server, and what was written outlives the program', async (t) => {
  const server = net.createServer().listen(0, HOST);
  t.teardown(() => server.close());
  await once(server, 'listening');
  const upload = once(server, 'connection').then(([socket]) => {
    setTimeout(() => socket.write('A'), 100);
    return buffer(socket);
  });
  const run = await racecheck(['run', 'Uploader', String(server.address().port)], { cwd });
  t.like(run, { status: 0, stdout: '65\n' }, run.stderr);
  t.is((await upload).length, LARGE);
});

test('a datagram from outside is answered', async (t) => {
  const { port, ended } = await serving(['Reflector']);
  const socket = dgram.createSocket('udp4').bind(0, HOST);
  t.teardown(() => socket.close());
  socket.send('ping', port, HOST);
  const [answer] = await once(socket, 'message');
  t.is(answer.toString(), 'ping');
  t.is((await ended).status, 0);
});

test('Unix-domain sockets reach other processes, and their files stay', async (t) => {
  const server = net.createServer().listen(path.join(cwd, 'target'));
  t.teardown(() => server.close());
  const relayed = once(server, 'connection').then(([socket]) => text(socket));
  const { ended } = await serving(['UnixRelay']);
  net.connect(path.join(cwd, 'relay')).end('tea');
  const run = await ended;
  t.is(run.status, 0, run.stderr);
  t.is(await relayed, 'tea');
  t.true(fs.statSync(path.join(cwd, 'relay')).isSocket());
});

test("--clock real gives the host's time", async (t) => {
  const before = Date.now();
  const { stdout } = await racecheck(['run', '--clock', 'real', 'Clock'], { cwd });
  const [start, end] = stdout.trim().split('\n').map(Number);
  t.true(before <= start && start + 100 <= end && end <= Date.now(), stdout);
});
