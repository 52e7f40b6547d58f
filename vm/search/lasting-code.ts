/**
 * Compiled code takes for granted which classes are initialized and how instructions are linked, so
 * what a schedule compiled cannot outlive it. Compiled again at the checkpoint, it holds for them all.
 */
import type { Code } from '../code/code.js';
import type { Compiler } from '../compiler/compiler.js';

/** Code that keeps being outdated depends on what each schedule links anew. */
const MAX_RENEWALS = 3;

export class LastingCode {
  /** What has been compiled since the checkpoint. */
  readonly fresh = new Set<Code>();
  /** What holds at a nested checkpoint, and not at the outermost. */
  private nested: Set<Code> | null = null;
  private renewals = new WeakMap<Code, number>();

  constructor(private readonly compiler: Compiler) {}

  /** What has been compiled so far holds for good. */
  restart(): void {
    this.fresh.clear();
    this.renewals = new WeakMap();
  }

  nest(): void {
    this.nested = new Set([...(this.nested ?? []), ...this.fresh]);
    this.fresh.clear();
  }

  unnest(): void {
    for (const code of this.nested ?? []) this.fresh.add(code);
    this.nested = null;
    this.renewals = new WeakMap();
  }

  drop(isGone: (code: Code) => boolean): void {
    for (const code of this.fresh) if (isGone(code)) this.fresh.delete(code);
  }

  /** The VM must be at its checkpoint. */
  renew(): void {
    if (this.fresh.size === 0) return;
    const hot = [...this.fresh];
    for (const code of hot) this.compiler.forget(code);
    for (const code of hot) {
      const count = this.renewals.get(code) ?? 0;
      this.renewals.set(code, count + 1);
      if (count < MAX_RENEWALS) this.compiler.compileMethod(code);
    }
    for (const code of this.fresh) this.nested?.add(code);
    this.fresh.clear();
  }
}
