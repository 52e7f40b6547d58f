import { HandleTable } from './handle-table.js';

export interface LineFile {
  readonly lines: readonly string[];
  next: number;
}

/** Text files that the JDK reads through a C `FILE`: the tables of mounts. */
export class LineFiles extends HandleTable<LineFile> {}
