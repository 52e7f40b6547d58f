/** What the natives of `sun.nio.ch` return in place of a count, as its `IOStatus` numbers them. */
export enum IoStatus {
  EndOfFile = -1,
  /** The call would have to wait. */
  Unavailable = -2,
  Interrupted = -3,
  /** The system has no such call, so the JDK takes its slower way. */
  Unsupported = -4,
  UnsupportedCase = -6,
}
