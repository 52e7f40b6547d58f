/** Reads stdin for the program, and only once it asks: until then the input is not ours to take. */
export class StandardInput {
  private chunks: AsyncIterator<Buffer> | undefined;

  private readonly pieces: Promise<Uint8Array | null>[] = [];

  /** Input is kept only where several VMs each read all of it. */
  constructor(private readonly isShared = false) {}

  /** Resolves to null at the end. `position` counts the reader's earlier calls. */
  read(position: number): Promise<Uint8Array | null> {
    return this.isShared ? (this.pieces[position] ??= this.readNext()) : this.readNext();
  }

  /** Input that cannot be read has ended too. */
  private async readNext(): Promise<Uint8Array | null> {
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
