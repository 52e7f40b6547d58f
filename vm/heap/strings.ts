/** Converts between JavaScript strings and `java.lang.String`, and keeps the intern table. */
import type { JavaClass } from '../loading/java-class.js';
import type { Vm } from '../vm.js';
import type { HeapObject } from './heap-object.js';
import type { ByteArray, ObjectArray } from './java-array.js';
import type { Reference, Value } from './values.js';

export const LATIN1 = 0;
const UTF16 = 1;

function isLatin1(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    if (text.charCodeAt(index) > 0xff) return false;
  }
  return true;
}

/** The text of a `java.lang.String` that is not null. */
export function textOf(string: Value): string {
  const { $value, $coder } = string as HeapObject;
  const { data } = $value as ByteArray;
  // Through a copy: a view would move a short array off V8's heap.
  const bytes = Buffer.allocUnsafe(data.length);
  for (let index = 0; index < data.length; index++) bytes[index] = data[index];
  return bytes.toString($coder === LATIN1 ? 'latin1' : 'utf16le');
}

export class Strings {
  readonly interned = new Map<string, HeapObject>();
  private classes: Readonly<Record<'string' | 'bytes', JavaClass>> | null = null;

  constructor(private readonly vm: Vm) {}

  create(text: string): HeapObject {
    const latin1 = isLatin1(text);
    const length = latin1 ? text.length : 2 * text.length;
    const string = this.allocate(length);
    const { data } = string.$value as ByteArray;
    for (let index = 0; index < length; index++) {
      data[index] = latin1
        ? text.charCodeAt(index)
        : text.charCodeAt(index >> 1) >> (8 * (index & 1));
    }
    string.$coder = latin1 ? LATIN1 : UTF16;
    return string;
  }

  /** A Latin-1 string whose bytes have yet to be filled in. */
  allocate(length: number): HeapObject {
    const { heap, classes, housekeeping } = this.vm;
    const { string, bytes } = (this.classes ??= {
      string: classes.bootClass('java/lang/String'),
      bytes: classes.primitive('B').arrayClass(),
    });
    const object = heap.newObject(string, housekeeping);
    object.$value = heap.newArray(bytes, length, housekeeping);
    return object;
  }

  createOrNull(text: string | null | undefined): Reference {
    return text === null || text === undefined ? null : this.create(text);
  }

  createArray(texts: readonly (string | null | undefined)[]): ObjectArray {
    const strings = texts.map((text) => this.createOrNull(text));
    return this.vm.heap.arrayOf('java/lang/String', strings, this.vm.places.root);
  }

  allInterned(): Iterable<HeapObject> {
    return this.interned.values();
  }

  /** `existing`, if given, becomes the interned string unless there is one already. */
  intern(text: string, existing?: HeapObject): HeapObject {
    let string = this.interned.get(text);
    if (string !== undefined) return string;
    this.interned.set(text, (string = existing ?? this.create(text)));
    this.vm.journal?.stringInterned(string, existing && (() => this.interned.delete(text)));
    return string;
  }
}
