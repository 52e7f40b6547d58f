/** Reads stdin for the program, and only once it asks: until then the input is not ours to take. */
export class StandardInput {
  private chunks: AsyncIterator<Buffer> | undefined;

  /** Resolves to null at the end. Input that cannot be read has ended too. */
  async read(): Promise<Uint8Array | null> {
    try {
      this.chunks ??= process.stdin[Symbol.asyncIterator]();
      const { done, value } = await this.chunks.next();
      // A copy, because posting a view sends the whole buffer behind it.
      return done ? null : new Uint8Array(value);
    } catch {
      return null;
    }
  }
}
