/** The second tier: decides what to compile to JavaScript and when, and installs the result. */
import fs from 'node:fs';
import path from 'node:path';
import type { Code, Loop, LoopEntry } from '../code/code.js';
import { LONG_MATH } from '../code/long-math.js';
import {
  observeElementRead,
  observeElementStore,
  observeElementWrite,
  observeStore,
} from '../heap/observed-access.js';
import { watchingBoundary } from '../inspection/call-boundary.js';
import type { Frame } from '../interpreter/frame.js';
import { interpretedEntry } from '../interpreter/interpreter.js';
import { type Callable, type Entry, Method } from '../loading/method.js';
import type { Vm } from '../vm.js';
import { canCompile } from './compilable.js';
import { handBack, leave } from './exits.js';
import { writeLoop, writeMethod } from './function-writer.js';
import { InlinedTree, planInlining } from './inlining.js';
import { functionName, type SourceWriter } from './source-writer.js';
import type { TranslationHooks } from './translation.js';

/** Calls of a method, or repeats of a loop, before it is compiled. */
const DEFAULT_THRESHOLD = 500;
/** Exits that newer code would not take, before the code is compiled again. */
const EXITS_BEFORE_RECOMPILING = 20;
/** A callee up to this size is compiled along with its caller, down to this many calls deep. */
const SMALL_CALLEE = { bytes: 100, depth: 3 };

/** What compiled code can name, besides its own constants. */
function scopeOf({ pipeline, sync, monitors, heap, initializer }: Vm): Map<string, unknown> {
  const { fields, elements, finalFields, constructions } = pipeline;
  const parts = { pipeline, fields, elements, finalFields, constructions, sync, monitors, heap };
  const observers = { observeStore, observeElementStore, observeElementRead, observeElementWrite };
  return new Map(
    Object.entries({ ...LONG_MATH, ...parts, ...observers, initializer, leave, handBack }),
  );
}

export class Compiler {
  readonly threshold: number;
  private readonly compiled = new WeakSet<Code>();
  private scope: ReadonlyMap<string, unknown> | null = null;
  private nesting = 0;
  private dumpCount = 0;

  constructor(private readonly vm: Vm) {
    this.threshold = vm.options.compileThreshold ?? DEFAULT_THRESHOLD;
  }

  compileMethod(code: Code): void {
    const { method } = code;
    if (this.compiled.has(code)) return;
    this.compiled.add(code);
    if (!canCompile(code)) return;
    this.nesting++;
    const hooks = this.hooks(() => this.interpretAgain(code));
    const source = writeMethod(this.plan(code, 0), hooks);
    this.nesting--;
    method.body.entry = watchingBoundary(method, this.evaluate<Entry>(code, source));
  }

  /** Returns a method to the interpreter, as if it had never run. */
  forget(code: Code): void {
    if (this.compiled.has(code)) this.interpretAgain(code);
    code.countdown = this.threshold;
    code.loops = null;
  }

  private interpretAgain(code: Code): void {
    this.compiled.delete(code);
    code.countdown = this.threshold;
    code.method.body.entry = watchingBoundary(code.method, interpretedEntry(code));
  }

  /** Counts a repeat of the loop at `pc`, and returns its compiled code once it has any. */
  loopEntry({ code, top }: Frame, pc: number): LoopEntry | null {
    const loops = (code.loops ??= new Map<number, Loop>());
    let loop = loops.get(pc);
    if (loop === undefined) loops.set(pc, (loop = { countdown: this.threshold, entry: null }));
    if (loop.entry === null && --loop.countdown === 0 && canCompile(code)) {
      const hooks = this.hooks(() => loops.delete(pc));
      const source = writeLoop(this.plan(code, pc), pc, top - code.stackBase, hooks);
      loop.entry = this.evaluate<LoopEntry>(code, source);
    }
    return loop.entry;
  }

  /** A boundary is watched at the entries of methods, which an inlined call would pass by. */
  private plan(code: Code, entryPc: number): InlinedTree {
    if (this.vm.pipeline.boundary !== null) return new InlinedTree(code, null);
    return planInlining(code, entryPc, this.threshold);
  }

  private hooks(discard: () => void): TranslationHooks {
    let exits = 0;
    return {
      willCall: (target) => this.compileSmallCallee(target),
      wasOutdated: () => {
        if (++exits === EXITS_BEFORE_RECOMPILING) discard();
      },
    };
  }

  private compileSmallCallee(target: Callable): void {
    const code = target instanceof Method ? target.current.code : null;
    const isSmall = code !== null && code.attribute.bytes.length <= SMALL_CALLEE.bytes;
    // A callee that is seldom called would only bring unlinked instructions with it.
    if (isSmall && this.nesting <= SMALL_CALLEE.depth && code.countdown < this.threshold / 2)
      this.compileMethod(code);
  }

  private evaluate<T>(code: Code, source: SourceWriter): T {
    this.vm.journal?.lastingCode.fresh.add(code);
    const { options } = this.vm;
    if (options.dumpCompiledTo !== undefined) {
      fs.mkdirSync(options.dumpCompiledTo, { recursive: true });
      const name = `${++this.dumpCount}-${functionName(code).slice(-100)}.js`;
      fs.writeFileSync(path.join(options.dumpCompiledTo, name), `${source.text()}\n`);
    }
    return source.evaluate<T>((this.scope ??= scopeOf(this.vm)));
  }
}
