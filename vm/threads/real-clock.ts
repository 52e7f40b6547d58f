import { VirtualClock } from './virtual-clock.js';

/** The host's time, for `--clock real`. A seed then no longer decides the whole run. */
export class RealClock extends VirtualClock {
  override readonly startMillis = Date.now();
  private readonly origin = process.hrtime.bigint();

  override canJump(): boolean {
    return false;
  }

  override advance(): void {
    this.now = Number(process.hrtime.bigint() - this.origin);
  }
}
