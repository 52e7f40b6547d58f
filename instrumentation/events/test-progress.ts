export interface TestCounts {
  readonly passed: number;
  readonly failed: number;
  /** With those that were not checked. */
  readonly skipped: number;
}

/** How far a run of tests has got. Each key is absent until there is something to say of it. */
export interface TestProgress {
  /** Each is `Class#method`, or a class that is being set up or torn down. */
  readonly running?: readonly string[];
  /** Only `racecheck test` counts. */
  readonly counts?: TestCounts;
  /** Whether the runner has printed its line of counts. */
  readonly isConcluded?: true;
}

/** Scripts read this line. */
export function countsLine({ passed, failed, skipped }: TestCounts): string {
  return `Tests: ${passed} passed, ${failed} failed, ${skipped} skipped.`;
}
