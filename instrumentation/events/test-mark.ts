/** Tells one test of a suite from the others, in any run of that suite. */
export interface TestMark {
  /** `Class#method`. */
  readonly name: string;
  /** From 1, among the concurrent tests of that name, such as a parameterized test's. */
  readonly occurrence: number;
  /** These two are ids, by which another run can tell which of its threads a schedule means. */
  readonly testThread: number;
  readonly newestThread: number;
}
