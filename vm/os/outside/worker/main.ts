/** The I/O worker's entry point: carries out the VM's requests, in order. */
import { workerData } from 'node:worker_threads';
import type { Call, IoWorkerData, Order, OutsideEvent } from '../protocol.js';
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
    const { streams, sockets, post } = this;
    const { id } = request;
    switch (request.type) {
      case 'listen':
        return sockets.listen(id, request.at);
      case 'bind-datagram':
        return sockets.bindDatagram(id, request.at);
      case 'connect':
        return sockets.connect(id, request.to, request.from);
      case 'send-datagram':
        return sockets.sendDatagram(id, request.bytes, request.to);
      case 'spawn':
        return startProcess(id, request.command, streams, post);
      case 'write':
        return streams.write(id, request.bytes);
      case 'end':
      case 'pause':
      case 'resume':
        return streams.control(id, request.type);
      case 'close':
      case 'reset':
        sockets.close(id);
        return streams.close(id, request.type === 'reset');
      case 'finish':
        sockets.closeAll();
        return void streams.flush().then(() => post({ type: 'done', id, value: 0 }));
    }
  }
}

new IoWorker(workerData as IoWorkerData).serve();
