/**
 * A line that shows a long run is alive. The program writes to the same terminal whenever it likes,
 * so the line takes the bottom row out of the scrolling region, where no other output can meet it.
 */
import { isatty, WriteStream } from 'node:tty';
import { printable } from '../../reports/printable.js';
import { counted } from '../../reports/wording/findings.js';
import { STDERR, styleFor, writeStderr } from '../terminal.js';

const FIRST_AFTER_MS = 2000;
const EVERY_MS = 1000;
/** For a log, which keeps every line. */
const LOG_FIRST_AFTER_MS = 10_000;
const LOG_EVERY_MS = 30_000;
const MIN_ROWS = 3;

const SAVE_CURSOR = '\x1b7';
const RESTORE_CURSOR = '\x1b8';
/** Down and up again: scrolls only if the cursor is in the bottom row, and keeps its column. */
const FREE_BOTTOM_ROW = '\x1bD\x1b[A';
const SCROLL_ALL_ROWS = '\x1b[r';

function scrollOnlyTo(row: number): string {
  return `\x1b[1;${row}r`;
}

function clearRow(row: number): string {
  return `\x1b[${row};1H\x1b[2K`;
}

/** Some CI services give a job a terminal, and keep all that is written to it as the log. */
function isWatched(): boolean {
  return isatty(STDERR) && process.env.TERM !== 'dumb' && !process.env.CI;
}

function elapsedText(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;
}

/** A stream reads the size when it is made. Our descriptor stays blocking, as for any terminal. */
function terminalSize(): { rows: number; columns: number } {
  const stream = new WriteStream(STDERR);
  const { rows, columns } = stream;
  stream.destroy();
  return { rows, columns };
}

export class ProgressLine {
  private timer: NodeJS.Timeout | undefined;
  private size: { rows: number; columns: number } | undefined;
  private isReserved = false;

  constructor(
    private readonly findingCount: () => number,
    private readonly progress?: () => string | undefined,
  ) {}

  /** With no terminal, a plain line is printed now and then, while `isWorthLogging`. */
  start(isWorthLogging = (): boolean => false): void {
    if (!isWatched()) return this.logAfter(LOG_FIRST_AFTER_MS, isWorthLogging);
    this.timer = setTimeout(() => {
      process.on('exit', () => this.stop());
      process.on('SIGWINCH', () => this.resize());
      process.on('SIGTSTP', () => this.suspend());
      this.timer = setInterval(() => this.draw(), EVERY_MS).unref();
      this.draw();
    }, FIRST_AFTER_MS).unref();
  }

  stop(): void {
    clearInterval(this.timer);
    this.release();
  }

  private text(): string {
    const found = counted(this.findingCount(), 'new finding');
    const parts = [elapsedText(process.uptime()), this.progress?.() ?? [], found].flat();
    return printable(`racecheck: running for ${parts.join(', ')}`);
  }

  private logAfter(delay: number, isWorthLogging: () => boolean): void {
    this.timer = setTimeout(() => {
      if (isWorthLogging()) writeStderr(`${this.text()}\n`);
      this.logAfter(LOG_EVERY_MS, isWorthLogging);
    }, delay).unref();
  }

  private draw(): void {
    const { rows, columns } = (this.size ??= terminalSize());
    if (!(rows >= MIN_ROWS)) return;
    const line = styleFor(STDERR).inverse(this.text().slice(0, columns - 1));
    const room = this.isReserved ? '' : FREE_BOTTOM_ROW;
    this.isReserved = true;
    writeStderr(
      room + SAVE_CURSOR + scrollOnlyTo(rows - 1) + clearRow(rows) + line + RESTORE_CURSOR,
    );
  }

  private release(): void {
    if (!this.isReserved || this.size === undefined) return;
    this.isReserved = false;
    writeStderr(SAVE_CURSOR + SCROLL_ALL_ROWS + clearRow(this.size.rows) + RESTORE_CURSOR);
  }

  private resize(): void {
    this.release();
    this.size = undefined;
  }

  /** Ctrl-Z hands the terminal to the shell, which needs all of it. */
  private suspend(): void {
    this.release();
    process.kill(process.pid, 'SIGSTOP');
  }
}
