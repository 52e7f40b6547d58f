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
  private readonly renewals = new WeakMap<Code, number>();

  constructor(private readonly compiler: Compiler) {}

  /** The VM must be at its checkpoint. */
  renew(): void {
    const hot = [...this.fresh];
    for (const code of hot) this.compiler.forget(code);
    for (const code of hot) {
      const count = this.renewals.get(code) ?? 0;
      this.renewals.set(code, count + 1);
      if (count < MAX_RENEWALS) this.compiler.compileMethod(code);
    }
    this.fresh.clear();
  }
}
