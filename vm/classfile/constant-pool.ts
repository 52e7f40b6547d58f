/** The constant pool (JVMS 4.4). Only the entries' offsets are read up front. */
import { type ByteReader, MalformedClassFile } from './byte-reader.js';
import { decodeModifiedUtf8, isModifiedUtf8 } from './modified-utf8.js';

export enum Tag {
  Utf8 = 1,
  Integer = 3,
  Float = 4,
  Long = 5,
  Double = 6,
  Class = 7,
  String = 8,
  Field = 9,
  Method = 10,
  InterfaceMethod = 11,
  NameAndType = 12,
  MethodHandle = 15,
  MethodType = 16,
  Dynamic = 17,
  InvokeDynamic = 18,
  Module = 19,
  Package = 20,
}

/** JVMS table 5.4.3.5-A. */
export enum ReferenceKind {
  GetField = 1,
  GetStatic,
  PutField,
  PutStatic,
  InvokeVirtual,
  InvokeStatic,
  InvokeSpecial,
  NewInvokeSpecial,
  InvokeInterface,
}

export interface NameAndType {
  readonly name: string;
  readonly descriptor: string;
}

export interface MemberReference extends NameAndType {
  readonly classIndex: number;
  readonly inInterface: boolean;
}

export interface DynamicReference extends NameAndType {
  readonly bootstrapIndex: number;
}

/** The size of an entry after its tag. That of `Utf8` varies. */
export const ENTRY_SIZES: Readonly<Partial<Record<Tag, number>>> = {
  [Tag.Integer]: 4,
  [Tag.Float]: 4,
  [Tag.Long]: 8,
  [Tag.Double]: 8,
  [Tag.Class]: 2,
  [Tag.String]: 2,
  [Tag.Field]: 4,
  [Tag.Method]: 4,
  [Tag.InterfaceMethod]: 4,
  [Tag.NameAndType]: 4,
  [Tag.MethodHandle]: 3,
  [Tag.MethodType]: 2,
  [Tag.Dynamic]: 4,
  [Tag.InvokeDynamic]: 4,
  [Tag.Module]: 2,
  [Tag.Package]: 2,
};

export class ConstantPool {
  readonly size: number;
  private readonly bytes: Buffer;
  /** Of each entry's tag; 0 for an index that is no entry. */
  private readonly offsets: number[];
  private readonly strings: (string | undefined)[];

  constructor(reader: ByteReader) {
    const { bytes } = reader;
    this.bytes = bytes;
    this.size = reader.u2();
    this.offsets = new Array<number>(this.size).fill(0);
    this.strings = new Array<string | undefined>(this.size);
    let at = reader.offset;
    for (let index = 1; index < this.size && at <= bytes.length; index++) {
      this.offsets[index] = at;
      const tag: Tag = bytes[at++] ?? Tag.Utf8;
      const size = tag === Tag.Utf8 ? 2 + ((bytes[at] << 8) | bytes[at + 1]) : ENTRY_SIZES[tag];
      if (!size) throw new MalformedClassFile(`Unknown constant tag ${tag}`);
      if (tag === Tag.Long || tag === Tag.Double) index++;
      at += size;
    }
    reader.skip(at - reader.offset);
  }

  /** Of the class file that it is in. */
  get fileSize(): number {
    return this.bytes.length;
  }

  tag(index: number): Tag {
    if (!this.offsets[index]) throw new MalformedClassFile(`Invalid constant pool index ${index}`);
    return this.bytes[this.offsets[index]];
  }

  /** Undefined for an index that is no entry. */
  tagOrNone(index: number): Tag | undefined {
    return this.offsets[index] ? this.bytes[this.offsets[index]] : undefined;
  }

  /** A quick test that decodes nothing: false if no entry holds this ASCII text. */
  mayMention(text: string): boolean {
    return this.bytes.includes(text, 0, 'latin1');
  }

  utf8(index: number): string {
    const known = this.strings[index];
    if (known !== undefined) return known;
    const at = this.body(index, Tag.Utf8);
    return (this.strings[index] = decodeModifiedUtf8(this.bytes, at + 2, at + 2 + this.u2(at)));
  }

  isWellEncoded(index: number): boolean {
    const at = this.body(index, Tag.Utf8);
    return isModifiedUtf8(this.bytes, at + 2, at + 2 + this.u2(at));
  }

  className(index: number): string {
    return this.utf8(this.u2(this.body(index, Tag.Class)));
  }

  string(index: number): string {
    return this.utf8(this.u2(this.body(index, Tag.String)));
  }

  methodType(index: number): string {
    return this.utf8(this.u2(this.body(index, Tag.MethodType)));
  }

  int(index: number): number {
    return this.bytes.readInt32BE(this.body(index, Tag.Integer));
  }

  float(index: number): number {
    return this.bytes.readFloatBE(this.body(index, Tag.Float));
  }

  long(index: number): bigint {
    return this.bytes.readBigInt64BE(this.body(index, Tag.Long));
  }

  double(index: number): number {
    return this.bytes.readDoubleBE(this.body(index, Tag.Double));
  }

  nameAndType(index: number): NameAndType {
    const at = this.body(index, Tag.NameAndType);
    return { name: this.utf8(this.u2(at)), descriptor: this.utf8(this.u2(at + 2)) };
  }

  member(index: number): MemberReference {
    const tag = this.tag(index);
    const at = this.body(
      index,
      tag === Tag.Field || tag === Tag.InterfaceMethod ? tag : Tag.Method,
    );
    const { name, descriptor } = this.nameAndType(this.u2(at + 2));
    return { classIndex: this.u2(at), name, descriptor, inInterface: tag === Tag.InterfaceMethod };
  }

  /** Of a member or a dynamic entry. */
  nameAndTypeIndex(index: number): number {
    return this.u2(this.body(index, this.tag(index)) + 2);
  }

  methodHandle(index: number): { kind: ReferenceKind; memberIndex: number } {
    const at = this.body(index, Tag.MethodHandle);
    return { kind: this.bytes[at], memberIndex: this.u2(at + 1) };
  }

  dynamic(index: number): DynamicReference {
    const at = this.body(index, this.tag(index) === Tag.Dynamic ? Tag.Dynamic : Tag.InvokeDynamic);
    return { bootstrapIndex: this.u2(at), ...this.nameAndType(this.u2(at + 2)) };
  }

  private body(index: number, tag: Tag): number {
    if (this.tag(index) !== tag) {
      throw new MalformedClassFile(`Constant pool index ${index} is no ${Tag[tag]}`);
    }
    return this.offsets[index] + 1;
  }

  private u2(at: number): number {
    return (this.bytes[at] << 8) | this.bytes[at + 1];
  }
}
