/** The I/O worker's entry point: carries out the VM's requests, in order. */
import { workerData } from 'node:worker_threads';
import type { Call, IoWorkerData, Order, OutsideEvent } from '../protocol.js';
import { Datagrams } from './datagrams.js';
import { lookUp } from './lookups.js';
import { startProcess } from './processes.js';
import { Sockets } from './sockets.js';
import { failure, Streams } from './streams.js';

class IoWorker {
  private readonly post = (event: OutsideEvent): void => {
    this.data.port.postMessage(event);
    Atomics.add(this.data.posted, 0, 1);
    Atomics.notify(this.data.posted, 0);
  };
  private readonly streams = new Streams(this.post);
  private readonly sockets = new Sockets(this.post, this.streams);
  private readonly datagrams = new Datagrams(this.post, this.streams);

  constructor(private readonly data: IoWorkerData) {}

  serve(): void {
    this.data.port.on('message', (request: Call | Order) => {
      try {
        this.carryOut(request);
      } catch (error) {
        this.post(failure(request.id, error));
      }
    });
  }

  private carryOut(request: Call | Order): void {
    const { streams, sockets, datagrams, post } = this;
    const { id } = request;
    switch (request.type) {
      case 'listen':
        return sockets.listen(id, request.at);
      case 'bind-datagram':
        return datagrams.bind(id, request.at, request.isShared);
      case 'join':
      case 'drop':
        return datagrams.changeMembership(
          id,
          request.socket,
          request.type === 'join',
          request.membership,
        );
      case 'look-up':
        return void lookUp(request.question).then((answer) =>
          post({ type: 'looked-up', id, answer }),
        );
      case 'connect':
        return sockets.connect(id, request.to, request.from);
      case 'send-datagram':
        return datagrams.send(id, request.bytes, request.to, request.route);
      case 'spawn':
        return void startProcess(id, request.command, streams, post).catch((error) =>
          post(failure(id, error)),
        );
      case 'write':
        return streams.write(id, request.bytes);
      case 'end':
      case 'pause':
      case 'resume':
        return streams.control(id, request.type);
      case 'close':
      case 'reset':
        sockets.close(id);
        datagrams.close(id);
        return streams.close(id, request.type === 'reset');
      case 'finish':
        sockets.closeAll();
        datagrams.closeAll();
        return void streams.flush().then(() => post({ type: 'done', id, value: 0 }));
    }
  }
}

new IoWorker(workerData as IoWorkerData).serve();
