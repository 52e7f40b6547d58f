/** Writes the small straight-line classes that the VM makes for lambdas and string concatenation. */
import { MAGIC } from './class-file.js';
import { Tag } from './constant-pool.js';
import { type Kind, kindOf, slotsOf } from './descriptors.js';
import { encodeModifiedUtf8 } from './modified-utf8.js';
import { opcodeOf } from './opcodes.js';
import { Version } from './versions.js';

function u2(value: number): number[] {
  return [(value >> 8) & 0xff, value & 0xff];
}

function u4(value: number): number[] {
  return [...u2(value >>> 16), ...u2(value)];
}

function list(items: readonly number[][]): number[] {
  return u2(items.length).concat(...items);
}

/** The letter that the typed instructions have for a kind: `aload`, `ireturn`. */
export function prefixOf(kind: Kind): string {
  return { L: 'a', J: 'l', F: 'f', D: 'd', V: '' }[kind as string] ?? 'i';
}

export class CodeWriter {
  readonly bytes: number[] = [];

  constructor(private readonly owner: ClassWriter) {}

  op(mnemonic: string, constantIndex?: number): this {
    this.bytes.push(opcodeOf(mnemonic), ...(constantIndex === undefined ? [] : u2(constantIndex)));
    return this;
  }

  /** Returns the slot after the loaded one. */
  load(descriptor: string, slot: number): number {
    const kind = kindOf(descriptor);
    this.bytes.push(opcodeOf(`${prefixOf(kind)}load`), slot);
    return slot + slotsOf(kind);
  }

  return(descriptor: string): this {
    return this.op(`${prefixOf(kindOf(descriptor))}return`);
  }

  type(mnemonic: string, className: string): this {
    return this.op(mnemonic, this.owner.classConstant(className));
  }

  field(mnemonic: string, className: string, name: string, descriptor: string): this {
    return this.op(mnemonic, this.owner.memberConstant(Tag.Field, className, name, descriptor));
  }

  invoke(
    mnemonic: string,
    className: string,
    name: string,
    descriptor: string,
    inInterface = false,
  ): this {
    const tag = inInterface ? Tag.InterfaceMethod : Tag.Method;
    this.op(mnemonic, this.owner.memberConstant(tag, className, name, descriptor));
    // The VM takes the argument count from the descriptor, and these classes go nowhere else.
    if (mnemonic === 'invokeinterface') this.bytes.push(0, 0);
    return this;
  }

  string(text: string): this {
    return this.op('ldc_w', this.owner.stringConstant(text));
  }
}

export interface MethodShape {
  readonly flags: number;
  readonly name: string;
  readonly descriptor: string;
  /** An upper bound on both the locals and the operand stack. */
  readonly slots: number;
  readonly line?: number | null;
}

export class ClassWriter {
  private readonly constants: number[][] = [];
  private readonly constantIndexes = new Map<string, number>();
  private readonly fields: number[][] = [];
  private readonly methods: number[][] = [];

  constructor(
    readonly name: string,
    private readonly flags: number,
    private readonly interfaces: readonly string[] = [],
    private readonly sourceFile: string | null = null,
    private readonly superName = 'java/lang/Object',
  ) {}

  addField(flags: number, name: string, descriptor: string): void {
    this.fields.push([...u2(flags), ...this.utf8(name), ...this.utf8(descriptor), ...list([])]);
  }

  addMethod(
    { flags, name, descriptor, slots, line }: MethodShape,
    write: (code: CodeWriter) => void,
  ): void {
    const code = new CodeWriter(this);
    write(code);
    const lines = line ? [this.attribute('LineNumberTable', list([[...u2(0), ...u2(line)]]))] : [];
    const body = [
      ...u2(slots),
      ...u2(slots),
      ...u4(code.bytes.length),
      ...code.bytes,
      ...list([]),
      ...list(lines),
    ];
    const attributes = list([this.attribute('Code', body)]);
    this.methods.push([...u2(flags), ...this.utf8(name), ...this.utf8(descriptor), ...attributes]);
  }

  classConstant(name: string): number {
    return this.constant(`class ${name}`, () => [Tag.Class, ...this.utf8(name)]);
  }

  stringConstant(text: string): number {
    return this.constant(`string ${text}`, () => [Tag.String, ...this.utf8(text)]);
  }

  memberConstant(tag: Tag, className: string, name: string, descriptor: string): number {
    const nameAndType = this.constant(`name ${name};${descriptor}`, () => {
      return [Tag.NameAndType, ...this.utf8(name), ...this.utf8(descriptor)];
    });
    const owner = this.classConstant(className);
    return this.constant(`${tag} ${owner} ${nameAndType}`, () => [
      tag,
      ...u2(owner),
      ...u2(nameAndType),
    ]);
  }

  toBytes(): Buffer {
    const source =
      this.sourceFile === null ? [] : [this.attribute('SourceFile', this.utf8(this.sourceFile))];
    const afterPool = u2(this.flags).concat(
      u2(this.classConstant(this.name)),
      u2(this.classConstant(this.superName)),
      list(this.interfaces.map((name) => u2(this.classConstant(name)))),
      list(this.fields),
      list(this.methods),
      list(source),
    );
    const pool = u2(this.constants.length + 1).concat(...this.constants);
    return Buffer.from(u4(MAGIC).concat(u2(0), u2(Version.java11), pool, afterPool));
  }

  private attribute(name: string, body: number[]): number[] {
    return [...this.utf8(name), ...u4(body.length), ...body];
  }

  private utf8(text: string): number[] {
    const index = this.constant(`utf8 ${text}`, () => {
      const bytes = encodeModifiedUtf8(text);
      return [Tag.Utf8, ...u2(bytes.length), ...bytes];
    });
    return u2(index);
  }

  private constant(key: string, encode: () => number[]): number {
    let index = this.constantIndexes.get(key);
    if (index === undefined) this.constantIndexes.set(key, (index = this.constants.push(encode())));
    return index;
  }
}
