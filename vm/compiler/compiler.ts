/** The second tier: decides what to compile to JavaScript and when, and installs the result. */
import fs from 'node:fs';
import path from 'node:path';
import type { Code, Loop, LoopEntry } from '../code/code.js';
import type { Instruction } from '../code/instruction.js';
import { LONG_MATH } from '../code/long-math.js';
import { observeElementStore, observeStore } from '../heap/observed-access.js';
import { watchingBoundary } from '../inspection/call-boundary.js';
import type { Frame } from '../interpreter/frame.js';
import { interpretedEntry } from '../interpreter/interpreter.js';
import { type Callable, type Entry, Method } from '../loading/method.js';
import type { Vm } from '../vm.js';
import { handBack, leave } from './exits.js';
import { functionName, writeLoop, writeMethod } from './function-writer.js';
import type { SourceWriter } from './source-writer.js';
import type { TranslationHooks } from './translation.js';

/** Calls of a method, or repeats of a loop, before it is compiled. */
const DEFAULT_THRESHOLD = 500;
/** Exits at instructions that have since been linked, before the code is compiled again. */
const EXITS_BEFORE_RECOMPILING = 20;
/** A callee up to this size is compiled along with its caller, down to this many calls deep. */
const SMALL_CALLEE = { bytes: 100, depth: 3 };

export class Compiler {
  threshold: number;
  private readonly compiled = new WeakSet<Code>();
  private nesting = 0;
  private dumpCount = 0;

  constructor(private readonly vm: Vm) {
    this.threshold = vm.options.compileThreshold ?? DEFAULT_THRESHOLD;
  }

  compileMethod(code: Code): void {
    const { method } = code;
    if (!method.runsBytecode || this.compiled.has(code)) return;
    this.compiled.add(code);
    this.nesting++;
    const hooks = this.hooks(() => {
      this.compiled.delete(code);
      code.countdown = this.threshold;
      method.entry = watchingBoundary(method, interpretedEntry(code));
    });
    const source = writeMethod(code, hooks);
    this.nesting--;
    if (source !== undefined)
      method.entry = watchingBoundary(method, this.evaluate<Entry>(code, source));
  }

  /** Returns a method to the interpreter, as if it had never run. */
  forget(code: Code): void {
    if (this.compiled.delete(code)) code.method.entry = interpretedEntry(code);
    code.countdown = this.threshold;
    code.loops = null;
  }

  /** Counts a repeat of the loop at `pc`, and returns its compiled code once it has any. */
  loopEntry({ code, top }: Frame, pc: number): LoopEntry | null {
    const loops = (code.loops ??= new Map<number, Loop>());
    let loop = loops.get(pc);
    if (loop === undefined) loops.set(pc, (loop = { countdown: this.threshold, entry: null }));
    if (loop.entry === null && --loop.countdown === 0) {
      const hooks = this.hooks(() => loops.delete(pc));
      const source = writeLoop(code, pc, top - code.stackBase, hooks);
      if (source !== undefined) loop.entry = this.evaluate<LoopEntry>(code, source);
    }
    return loop.entry;
  }

  private hooks(discard: () => void): TranslationHooks {
    let exits = 0;
    return {
      willCall: (target) => this.compileSmallCallee(target),
      reachedUnlinked: ({ link }: Instruction) => {
        if (link !== null && ++exits === EXITS_BEFORE_RECOMPILING) discard();
      },
    };
  }

  private compileSmallCallee(target: Callable): void {
    const code = target instanceof Method ? target.code : null;
    const isSmall = code !== null && code.attribute.bytes.length <= SMALL_CALLEE.bytes;
    // A callee that is seldom called would only bring unlinked instructions with it.
    if (isSmall && this.nesting <= SMALL_CALLEE.depth && code.countdown < this.threshold / 2)
      this.compileMethod(code);
  }

  private evaluate<T>(code: Code, source: SourceWriter): T {
    const { pipeline, sync, monitors, heap, initializer, options } = this.vm;
    if (options.dumpCompiledTo !== undefined) {
      fs.mkdirSync(options.dumpCompiledTo, { recursive: true });
      const name = `${++this.dumpCount}-${functionName(code).slice(-100)}.js`;
      fs.writeFileSync(path.join(options.dumpCompiledTo, name), `${source.text()}\n`);
    }
    const { fields, elements, finalFields } = pipeline;
    const parts = { pipeline, fields, elements, finalFields, sync, monitors, heap, initializer };
    return source.evaluate<T>({
      ...LONG_MATH,
      ...parts,
      leave,
      handBack,
      observeStore,
      observeElementStore,
    });
  }
}
