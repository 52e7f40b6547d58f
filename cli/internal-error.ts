export interface ErrorText {
  readonly message: string;
  readonly details: readonly string[];
}

/** A fault of racecheck's own. Its JavaScript stack is shown only to someone who asks for it. */
export function describeInternalError(error: unknown): ErrorText {
  const { message, stack = '' } = error instanceof Error ? error : new Error(String(error));
  const summary = `internal error: ${message.split('\n')[0]}`;
  if (process.env.RACECHECK_DEBUG) return { message: summary, details: stack.split('\n') };
  return { message: `${summary} (set RACECHECK_DEBUG=1 for details)`, details: [] };
}
