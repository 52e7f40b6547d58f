/**
 * The rules by which a program is scheduled and ordered. A finding's replay needs those that found
 * it, so a run and a replay file record their edition, and the earlier ones stay in force for those.
 */
export enum Edition {
  /** Agents are not run, and test tools are checked as any other library. What records none has this. */
  First = 1,
  Second,
  /** Intrinsics take no steps, and what the JDK does for a test engine is not checked. */
  Third,
  /** A search takes tests one by one, and has more choices and coarser steps. A run is as before. */
  Fourth,
}

export const CURRENT_EDITION = Edition.Fourth;
