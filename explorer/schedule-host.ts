import type { FailureRecord } from '../instrumentation/events/failure.js';
import type { TestProgress } from '../instrumentation/events/test-progress.js';
import type { Host, Program } from '../vm/host.js';
import type { Obstacle } from '../vm/testing/test-scope.js';

export type Output = [descriptor: number, bytes: Uint8Array][];

const MAX_OUTPUT_BYTES = 8 << 20;
const CUT_NOTE = Buffer.from('racecheck: the rest of the output is left out; a replay shows it\n');
const STDERR = 2;

/** Gives every schedule the same input, keeps each one's output, and warns of a thing only once. */
export class ScheduleHost implements Host {
  /** Unless it is set, the program's output goes to stdout and stderr. */
  captureOutput: Host['captureOutput'];
  /** Whether the host is to hear how the tests go. */
  tellsOfTests = true;
  isSuite = false;
  cycleClosed: Host['cycleClosed'];
  exiting: Host['exiting'];
  private readonly input: (Uint8Array | null)[] = [];
  private inputTaken = 0;
  /** How much had been taken at the checkpoint. */
  private inputBefore = 0;
  private output: Output = [];
  private outputBytes = 0;
  private readonly warnings = new Set<string>();

  constructor(
    private readonly host: Host,
    readonly failed: (failure: FailureRecord) => void,
  ) {}

  get cache(): Host['cache'] {
    return this.host.cache;
  }

  showOutput(isShown: boolean): void {
    this.captureOutput = isShown ? undefined : (descriptor, bytes) => this.keep(descriptor, bytes);
  }

  /** A checkpoint is being taken. */
  markInput(): void {
    this.inputBefore = this.inputTaken;
  }

  /** Returns the list that the next schedule's output goes to. */
  rewind(): Output {
    this.inputTaken = this.inputBefore;
    this.outputBytes = 0;
    return (this.output = []);
  }

  programStarted(): void {
    this.host.programStarted();
  }

  warn(message: string): void {
    if (!this.warnings.has(message)) this.host.warn(message);
    this.warnings.add(message);
  }

  testUnchecked(test: string, obstacle: Obstacle): void {
    if (this.tellsOfTests) this.host.testUnchecked?.(test, obstacle);
  }

  testsChanged(progress: TestProgress): void {
    if (this.tellsOfTests && this.isSuite) this.host.testsChanged?.(progress);
  }

  programIsLarge(): void {
    this.host.programIsLarge?.();
  }

  threadsRan(count: number): void {
    this.host.threadsRan?.(count);
  }

  threadDied(exception: string): void {
    this.host.threadDied?.(exception);
  }

  startProcess(program: Program, start: (program: Program) => number): number {
    return this.host.startProcess?.(program, start) ?? start(program);
  }

  outputClosed(): void {
    this.host.outputClosed?.();
  }

  stopRequested(): boolean {
    return this.host.stopRequested();
  }

  pollInput(): Uint8Array | null | undefined {
    if (this.inputTaken === this.input.length) {
      const piece = this.host.pollInput();
      if (piece === undefined) return undefined;
      this.input.push(piece);
    }
    return this.input[this.inputTaken++];
  }

  waitForEvent(milliseconds: number): void {
    this.host.waitForEvent(milliseconds);
  }

  private keep(descriptor: number, bytes: Uint8Array): void {
    if (this.outputBytes > MAX_OUTPUT_BYTES) return;
    this.output.push([descriptor, new Uint8Array(bytes)]);
    this.outputBytes += bytes.length;
    if (this.outputBytes > MAX_OUTPUT_BYTES) this.output.push([STDERR, CUT_NOTE]);
  }
}
