/**
 * Every change that the program makes to files goes through here. In a search, each is logged with
 * its inverse, and the log is run backwards between two schedules. So at any moment, even of a crash,
 * the files are as some part of one schedule would leave them.
 */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { FilesAreShared, Unrepeatable } from '../../search/unrepeatable.js';
import type { Vm } from '../../vm.js';
import { attempt, succeeds } from '../errno.js';
import {
  EXACT,
  type FileName,
  identityOf,
  lastingName,
  realName,
  requireVacant,
  restoreAttributes,
  type Status,
  statusAt,
} from './entries.js';
import { OriginalContent } from './original-content.js';
import { type Removal, RemovedEntries } from './removed-entries.js';

/** Of overwritten content, in one schedule. */
const MAX_SAVED_MEGABYTES = 64;
const { O_CREAT, O_TRUNC } = fs.constants;

/** A file that the program has open. */
export interface OpenedFile {
  readonly hostDescriptor: number;
  readonly identity: string;
  /** By which it was opened. */
  readonly name: FileName;
}

interface Change extends Removal {
  readonly name: FileName;
}

/** Linux has a name for a descriptor, which holds even if the file has been moved. */
function namesOf({ hostDescriptor, name }: OpenedFile): FileName[] {
  return [`/proc/self/fd/${hostDescriptor}`, name];
}

/** Files there usually get names that no other process uses. A project may lie there too. */
function isTemporary(name: FileName): boolean {
  const isIn = (folder: string): boolean =>
    lastingName(name)
      .toString()
      .startsWith(`${attempt(() => realName(folder))}${path.sep}`);
  return isIn(os.tmpdir()) && !isIn('.');
}

export class FileChanges {
  /** The files that are in use at the checkpoint. Undefined while there is none. */
  private inUse: ReadonlySet<string> | undefined;
  private readonly log: Change[] = [];
  /** By identity. Null for a file whose content need not or cannot be restored. */
  private readonly contents = new Map<string, OriginalContent | null>();
  /** The identities of the entries that have been made anew, by their former ones. */
  private readonly successors = new Map<string, string>();
  private readonly removed = new RemovedEntries();
  private savedBytes = 0;
  private hasUndone = false;
  private hasWarned = false;

  constructor(private readonly vm: Vm) {}

  /** Whether any schedule has changed a file. */
  get hasChanged(): boolean {
    return this.hasUndone || this.log.length > 0;
  }

  /** The files as they are now are what `undo` returns to. Without an argument, changes are for good. */
  restart(inUse?: ReadonlySet<string>): void {
    for (const change of this.log) change.forget();
    this.clear();
    this.inUse = inUse;
  }

  undo(): void {
    if (this.log.length === 0) return;
    for (const { name, putBack } of this.log.reverse()) {
      this.hasUndone = true;
      if (!succeeds(putBack)) this.cannotUndo(`a change to ${name}${this.keptNote}`);
    }
    this.clear();
  }

  /** `what` completes "a search cannot undo". Nothing is said outside a search. */
  cannotUndo(what: string): void {
    if (this.inUse === undefined || this.hasWarned) return;
    this.hasWarned = true;
    this.vm.host.warn(`one schedule may affect the next, since a search cannot undo ${what}`);
  }

  /** As `open(2)`. */
  open(name: FileName, flags: number, mode: number): number {
    const open = (): number => fs.openSync(name, flags, mode);
    if (this.inUse === undefined || !(flags & (O_CREAT | O_TRUNC))) return open();
    const status = attempt(() => fs.statSync(name, EXACT));
    if (status?.isFile() && flags & O_TRUNC)
      this.saveContent(identityOf(status), [name], 0, Infinity);
    if (status !== undefined || !(flags & O_CREAT)) return open();
    this.requireUnshared(name);
    const descriptor = open();
    // The name may be a link that led nowhere.
    this.noteNew(realName(name));
    return descriptor;
  }

  /** Before the bytes in this range are overwritten or cut off, or the file grows. */
  willWrite(file: OpenedFile, from: number, to: number): void {
    if (this.inUse !== undefined) this.saveContent(file.identity, namesOf(file), from, to);
  }

  /** `make` adds an entry of this name, or fails. */
  create(name: FileName, make: (name: FileName) => void): void {
    if (this.inUse === undefined || statusAt(name) !== undefined) return make(name);
    this.requireUnshared(name);
    make(name);
    this.noteNew(lastingName(name));
  }

  /** `remove` takes away the entry of this name, or fails. */
  remove(name: FileName, remove: (name: FileName) => void): void {
    const status = this.inUse && statusAt(name);
    if (status === undefined) return remove(name);
    this.requireUnshared(name);
    const removal = this.keep(lastingName(name), status);
    try {
      remove(name);
    } catch (error) {
      removal?.forget();
      this.removed.tidy();
      throw error;
    }
    if (removal !== undefined) this.log.push(removal);
  }

  rename(from: FileName, to: FileName): void {
    const moved = this.inUse && statusAt(from);
    const replaced = moved && statusAt(to);
    // To rename a file to another of its own names does nothing.
    if (moved === undefined || (replaced && identityOf(replaced) === identityOf(moved)))
      return fs.renameSync(from, to);
    this.requireUnshared(from);
    this.requireUnshared(to);
    const [source, target] = [lastingName(from), lastingName(to)];
    this.remove(to, () => fs.renameSync(from, to));
    this.note(source, () => {
      requireVacant(source);
      fs.renameSync(target, source);
    });
  }

  /** `set` changes the owner, permissions or times of the entry, or of what it links to. */
  setAttributes(name: FileName, set: (name: FileName) => void): void {
    if (this.inUse !== undefined) {
      this.saveAttributes(lastingName(name));
      if (statusAt(name)?.isSymbolicLink()) this.saveAttributes(attempt(() => realName(name)));
    }
    set(name);
  }

  willSetAttributes(file: OpenedFile): void {
    if (this.inUse === undefined) return;
    const names = namesOf(file).map((name) => attempt(() => realName(name)));
    this.saveAttributes(names.find(Boolean));
  }

  private get keptNote(): string {
    const { folder } = this.removed;
    return folder === undefined ? '' : `; a file that could not be put back stays in ${folder}`;
  }

  private clear(): void {
    this.log.length = this.savedBytes = 0;
    this.contents.clear();
    this.successors.clear();
    this.removed.tidy();
  }

  private note(name: FileName, putBack: () => void): void {
    this.log.push({ name, putBack, forget() {} });
  }

  /** Another job would see the change, and might take it for the state to return to. */
  private requireUnshared(name: FileName): void {
    if (!this.vm.options.sharesFiles || (this.vm.trial !== null && isTemporary(name))) return;
    throw new FilesAreShared(`it changes ${name}, which the other jobs see: leave out --jobs`);
  }

  /** A test's search ends before such a change, since the rest of the suite needs its files. */
  private refuse(what: string): void {
    if (this.vm.trial !== null) throw new Unrepeatable(`a search cannot undo ${what}`);
    this.cannotUndo(what);
  }

  /** Only the entry that the schedule made is removed, and not one that has taken its place. */
  private noteNew(name: Buffer): void {
    const made = fs.lstatSync(name, EXACT);
    const identity = identityOf(made);
    if (made.isFile() && made.nlink === 1n) this.contents.set(identity, null);
    this.note(name, () => {
      const found = statusAt(name);
      if (!found || ![identity, this.successors.get(identity)].includes(identityOf(found))) return;
      if (found.isDirectory()) fs.rmdirSync(name);
      else fs.unlinkSync(name);
    });
  }

  private saveAttributes(name: Buffer | undefined): void {
    const status = name && statusAt(name);
    if (name === undefined || status === undefined) return;
    this.requireUnshared(name);
    this.note(name, () => restoreAttributes(name, status));
  }

  private saveContent(identity: string, names: FileName[], from: number, to: number): void {
    const name = names[names.length - 1];
    if (!this.contents.has(identity)) this.beginContent(identity, names, name);
    const original = this.contents.get(identity);
    const bytes = original?.save(from, to, MAX_SAVED_MEGABYTES * 2 ** 20 - this.savedBytes) ?? 0;
    if (bytes !== Infinity) return void (this.savedBytes += bytes);
    this.refuse(`the overwriting of more than ${MAX_SAVED_MEGABYTES} MB, as in ${name}`);
    original?.abandon();
  }

  private beginContent(identity: string, names: FileName[], name: FileName): void {
    this.requireUnshared(name);
    const original = OriginalContent.of(identity, names);
    if (original === undefined) {
      // The program's own attempt fails too if the file may not be written.
      const isOpen = names.length > 1;
      if (!isOpen && !succeeds(() => fs.accessSync(name, fs.constants.W_OK))) return;
      this.refuse(`a write to ${name}, which cannot be read`);
    } else {
      this.log.push({ name, putBack: () => original.restore(), forget: () => original.abandon() });
    }
    this.contents.set(identity, original ?? null);
  }

  private keep(name: Buffer, status: Status): Change | undefined {
    const identity = identityOf(status);
    const original = this.contents.get(identity);
    // A copy is another file, which the descriptors and the other names of this one do not reach.
    const mayCopy = status.isFile() && status.nlink === 1n && !this.inUse?.has(identity);
    const removal =
      this.removed.keep(name, status) ??
      (mayCopy ? this.removed.keepContent(name, () => original?.restore()) : undefined);
    if (removal === undefined) return void this.refuse(`the deletion of ${name}`);
    const putBack = (): void => {
      removal.putBack();
      this.successors.set(identity, identityOf(fs.lstatSync(name, EXACT)));
    };
    return { ...removal, name, putBack };
  }
}
