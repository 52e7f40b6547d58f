/**
 * Much of the VM is busy only while the JDK starts, and V8 would optimize it for nothing. Waiting
 * longer saves a short run a fifth of its processor time. After the start it would cost a large
 * program a third more. The code cache holds for one set of flags, so it is loaded and saved between
 * these two.
 */
import v8 from 'node:v8';

/** That of Node 20. Later ones have no such flag, and a cheaper compiler for warm code. */
const TUNED_VERSION = '11.3.';
/** How many bytes of V8's bytecode a function runs between two looks at it. The usual is V8's own. */
const BUDGET = { usual: 67_584, whileBooting: 400_000 };

function setBudget(budget: number): void {
  if (process.versions.v8.startsWith(TUNED_VERSION))
    v8.setFlagsFromString(`--interrupt-budget=${budget}`);
}

/**
 * V8 inlines so much that a large program spends a third of its processor time in the optimizer. A
 * small one spends its time in the optimized code, and runs at half the speed without that inlining.
 * The optimizer may be at work as these change. `--max-inlined-bytecode-size` must not be among them:
 * V8 reads it twice for one call, and aborts the process if the answers differ.
 */
const FOR_MUCH_CODE = ['--max-inlined-bytecode-size-cumulative=200', '--no-polymorphic-inlining'];

export function optimizeCheaply(): void {
  if (process.versions.v8.startsWith(TUNED_VERSION))
    for (const flag of FOR_MUCH_CODE) v8.setFlagsFromString(flag);
}

export function optimizeLate(): void {
  setBudget(BUDGET.whileBooting);
}

export function optimizeAsUsual(): void {
  setBudget(BUDGET.usual);
}
