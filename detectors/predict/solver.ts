/** Z3, which takes most of a second to load, and so is loaded by the first query. */
import { createRequire } from 'node:module';
import type * as Z3Package from 'z3-solver';

export type Verdict = readonly number[] | 'impossible' | 'undecided';

type Api = Awaited<ReturnType<typeof Z3Package.init>>;

/** A line of a model, such as `o12 -> (- 3)`. */
const ASSIGNMENT = /^(\w+) -> (\(- )?(\d+)/gm;
const WARM_UP =
  '(declare-const a Int)(declare-const b Int)(assert (or (< a b) (< b 0)))(assert (< a 0))';
const NO_LIMIT = 2 ** 32 - 1;
/** Of `Z3_lbool`. */
const [FALSE, TRUE] = [-1, 1];

function valuesIn(model: string, unknowns: readonly string[]): number[] {
  const values = new Map<string, number>();
  for (const [, name, minus, digits] of model.matchAll(ASSIGNMENT))
    values.set(name, minus ? -digits : Number(digits));
  // A model leaves out an unknown for which any value will do.
  return unknowns.map((name) => values.get(name) ?? 0);
}

/** The package is an optional dependency, for its size. */
export function isSolverInstalled(): boolean {
  try {
    createRequire(import.meta.url).resolve('z3-solver');
    return true;
  } catch {
    return false;
  }
}

export class Solver {
  private api: Api | undefined;
  private context!: Z3Package.Z3_context;

  /**
   * If the formula has a solution, the values of its integer `unknowns`. The package's
   * `eval_smtlib2_string` would be shorter, but it frees its text while another thread reads it.
   */
  async solve(
    formula: string,
    unknowns: readonly string[],
    milliseconds: number,
  ): Promise<Verdict> {
    const { Z3 } = this.api ?? (await this.load());
    const { context } = this;
    const solver = Z3.mk_simple_solver(context);
    Z3.solver_inc_ref(context, solver);
    try {
      Z3.update_param_value(context, 'timeout', String(milliseconds));
      Z3.solver_from_string(context, solver, formula);
      const error = Z3.get_error_code(context);
      if (error) throw new Error(`Z3 refused a formula: ${Z3.get_error_msg(context, error)}`);
      const answer: number = await Z3.solver_check(context, solver);
      if (answer !== TRUE) return answer === FALSE ? 'impossible' : 'undecided';
      return valuesIn(Z3.model_to_string(context, Z3.solver_get_model(context, solver)), unknowns);
    } finally {
      Z3.solver_dec_ref(context, solver);
    }
  }

  /** Its threads would keep the process alive. */
  close(): void {
    this.api?.em.PThread.terminateAllThreads();
    this.api = undefined;
  }

  private async load(): Promise<Api> {
    const { init }: typeof Z3Package = createRequire(import.meta.url)('z3-solver');
    const api = (this.api = await init());
    this.context = api.Z3.mk_context_rc(api.Z3.mk_config());
    // The first query compiles much of Z3, which should not count against its time limit.
    await this.solve(WARM_UP, [], NO_LIMIT);
    return api;
  }
}
