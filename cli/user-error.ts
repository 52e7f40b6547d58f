/** Bad usage or bad input: one line that says what happened and what to do, then any details. */
export class UserError extends Error {
  constructor(
    message: string,
    readonly details: readonly string[] = [],
  ) {
    super(message);
  }
}
