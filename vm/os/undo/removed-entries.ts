/** Keeps what a schedule is about to delete, or to replace by renaming. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { attempt, succeeds } from '../errno.js';
import { readFully, writeFully } from '../host-io.js';
import { EXACT, permissionsOf, requireVacant, restoreAttributes, type Status } from './entries.js';

const COPY_BYTES = 1 << 20;

export interface Removal {
  putBack(): void;
  /** It was not removed after all, or is to stay so. */
  forget(): void;
}

function remade(name: Buffer, status: Status, make: () => void): Removal {
  return {
    putBack(): void {
      make();
      restoreAttributes(name, status);
    },
    forget(): void {},
  };
}

function copyTo(name: Buffer, source: number): void {
  const status = fs.fstatSync(source, EXACT);
  const target = fs.openSync(name, 'wx', permissionsOf(status));
  try {
    const piece = Buffer.alloc(Math.min(COPY_BYTES, Number(status.size)));
    for (let at = 0, count; (count = readFully(source, piece, at)) > 0; at += count)
      writeFully(target, piece.subarray(0, count), at);
  } finally {
    fs.closeSync(target);
  }
  restoreAttributes(name, status);
}

export class RemovedEntries {
  /** Holds a further link to each file, which so stays the same file, however large and whoever has it open. */
  folder: string | undefined;
  private count = 0;

  /** Undefined for a file that cannot be linked to, such as one of another file system. */
  keep(name: Buffer, status: Status): Removal | undefined {
    if (status.isDirectory()) return remade(name, status, () => fs.mkdirSync(name));
    if (!status.isSymbolicLink()) return this.linked(name);
    const target = fs.readlinkSync(name, { encoding: 'buffer' });
    return remade(name, status, () => fs.symlinkSync(target, name));
  }

  /** A descriptor keeps the content, of which a new file is made. `prepare` may first restore that. */
  keepContent(name: Buffer, prepare: () => void): Removal | undefined {
    const descriptor = attempt(() => fs.openSync(name, 'r'));
    if (descriptor === undefined) return undefined;
    const forget = (): void => fs.closeSync(descriptor);
    const putBack = (): void => {
      try {
        prepare();
        copyTo(name, descriptor);
      } finally {
        forget();
      }
    };
    return { putBack, forget };
  }

  /** The folder stays if it holds a file that could not be put back. */
  tidy(): void {
    const { folder } = this;
    if (folder !== undefined && succeeds(() => fs.rmdirSync(folder))) this.folder = undefined;
  }

  private linked(name: Buffer): Removal | undefined {
    return attempt(() => {
      this.folder ??= fs.mkdtempSync(path.join(os.tmpdir(), 'racecheck-deleted-'));
      const link = path.join(this.folder, String(++this.count));
      fs.linkSync(name, link);
      const putBack = (): void => {
        requireVacant(name);
        fs.renameSync(link, name);
      };
      return { putBack, forget: () => void attempt(() => fs.unlinkSync(link)) };
    });
  }
}
