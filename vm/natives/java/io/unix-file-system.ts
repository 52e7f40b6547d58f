/** The operations of `java.io.File`. Most answer a failure with false or 0. */
import fs from 'node:fs';
import path from 'node:path';
import type { HeapObject } from '../../../heap/heap-object.js';
import { textOf } from '../../../heap/strings.js';
import { listDirectory } from '../../../os/directories.js';
import { attempt, codeOf, succeeds } from '../../../os/errno.js';
import { throwingIoException } from '../../../os/exceptions.js';
import { timeFromMicros, timeFromNanos } from '../../../os/file-times.js';
import { NEW_FILE_MODE, PERMISSION_BITS } from '../../../os/java-streams.js';
import type { FileName } from '../../../os/undo/entries.js';
import { FileChanges } from '../../../os/undo/file-changes.js';
import type { Env } from '../../../task.js';
import { alsoWithZero, type NativeClass, nothingToDo } from '../../native.js';

enum Attribute {
  Exists = 1,
  Regular = 2,
  Directory = 4,
}

/** By `FileSystem`'s numbers for the total, free and usable space. */
const BLOCK_COUNTS = ['blocks', 'bfree', 'bavail'] as const;
/** The JDK's bits for read, write and execute are those of a mode's last digit. */
const FOR_OWNER = 0o100;
const FOR_ALL = 0o111;
const WRITE_BITS = 0o222;
/** POSIX's `NAME_MAX`. Node has no `pathconf`. */
const MAX_NAME_BYTES = 255n;
const UNRESOLVABLE = new Set(['ENOENT', 'ENOTDIR', 'EACCES']);
const RENAMED = `checkAccess createDirectory createFileExclusively getLastModifiedTime getLength
  getSpace list setLastModifiedTime setPermission setReadOnly`;

function pathOf(file: HeapObject): string {
  return textOf(file.$path);
}

function statusOf(file: HeapObject): fs.BigIntStats | undefined {
  return attempt(() => fs.statSync(pathOf(file), { bigint: true, throwIfNoEntry: false }));
}

function setAttributes({ vm }: Env, file: HeapObject, set: (name: FileName) => void): boolean {
  return succeeds(() => vm.service(FileChanges).setAttributes(pathOf(file), set));
}

function changeMode(env: Env, file: HeapObject, change: (mode: number) => number): boolean {
  return setAttributes(env, file, (name) =>
    fs.chmodSync(name, change(fs.statSync(name).mode & PERMISSION_BITS)),
  );
}

/** Resolves the longest part of an absolute path that exists, and tidies the rest as text. */
function canonical(name: string): string {
  const parts = name.split('/');
  for (let count = parts.length; count > 1; count--) {
    try {
      return path.join(
        fs.realpathSync.native(parts.slice(0, count).join('/')),
        ...parts.slice(count),
      );
    } catch (error) {
      if (!UNRESOLVABLE.has(codeOf(error))) throw error;
    }
  }
  return path.normalize(name);
}

function remove(name: FileName): void {
  if (fs.lstatSync(name).isDirectory()) fs.rmdirSync(name);
  else fs.unlinkSync(name);
}

export const unixFileSystem: NativeClass = {
  className: 'java/io/UnixFileSystem',
  methods: throwingIoException(
    alsoWithZero(RENAMED, {
      initIDs: nothingToDo,
      canonicalize0: ({ vm }, _, name: HeapObject) => vm.strings.create(canonical(textOf(name))),
      checkAccess: (_, _system, file: HeapObject, access: number) =>
        succeeds(() => fs.accessSync(pathOf(file), access)),
      getLastModifiedTime: (_, _system, file: HeapObject) => statusOf(file)?.mtimeMs ?? 0n,
      getLength: (_, _system, file: HeapObject) => statusOf(file)?.size ?? 0n,
      getNameMax0: () => MAX_NAME_BYTES,
      delete0: ({ vm }, _, file: HeapObject) =>
        succeeds(() => vm.service(FileChanges).remove(pathOf(file), remove)),
      createDirectory: ({ vm }, _, file: HeapObject) =>
        succeeds(() => vm.service(FileChanges).create(pathOf(file), fs.mkdirSync)),
      rename0: ({ vm }, _, from: HeapObject, to: HeapObject) =>
        succeeds(() => vm.service(FileChanges).rename(pathOf(from), pathOf(to))),
      setReadOnly: (env, _, file: HeapObject) =>
        changeMode(env, file, (mode) => mode & ~WRITE_BITS),

      getBooleanAttributes0(_, _system, file: HeapObject) {
        const status = statusOf(file);
        if (status === undefined) return 0;
        if (status.isFile()) return Attribute.Exists | Attribute.Regular;
        return status.isDirectory() ? Attribute.Exists | Attribute.Directory : Attribute.Exists;
      },

      setPermission(
        env,
        _system,
        file: HeapObject,
        access: number,
        enable: boolean,
        ownerOnly: boolean,
      ) {
        const bits = access * (ownerOnly ? FOR_OWNER : FOR_ALL);
        return changeMode(env, file, (mode) => (enable ? mode | bits : mode & ~bits));
      },

      createFileExclusively({ vm }, _, name: HeapObject) {
        try {
          vm.service(FileChanges).create(textOf(name), (file) =>
            fs.closeSync(fs.openSync(file, 'wx+', NEW_FILE_MODE)),
          );
          return true;
        } catch (error) {
          if (codeOf(error) === 'EEXIST') return false;
          throw error;
        }
      },

      list({ vm }, _, file: HeapObject) {
        const names = attempt(() => listDirectory(pathOf(file)));
        return names === undefined ? null : vm.strings.createArray(names.map(String));
      },

      setLastModifiedTime(env, _, file: HeapObject, millis: bigint) {
        const status = statusOf(file);
        if (status === undefined) return false;
        const accessed = timeFromNanos(status.atimeNs);
        return setAttributes(env, file, (name) =>
          fs.utimesSync(name, accessed, timeFromMicros(millis * 1000n)),
        );
      },

      getSpace(_, _system, file: HeapObject, kind: number) {
        const store = attempt(() => fs.statfsSync(pathOf(file), { bigint: true }));
        return store === undefined ? 0n : store.bsize * store[BLOCK_COUNTS[kind]];
      },
    }),
  ),
};
