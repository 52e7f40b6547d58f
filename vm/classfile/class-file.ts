/** The structure of a class file (JVMS 4.1). Attributes are parsed when they are asked for. */
import { ByteReader, MalformedClassFile } from './byte-reader.js';
import { ConstantPool } from './constant-pool.js';

export const MAGIC = 0xcafebabe;

/** A class, a member, or anything else that ends in a table of attributes. */
export class Attributed {
  private readonly attributesAt: number;

  constructor(
    readonly pool: ConstantPool,
    private readonly source: ByteReader,
  ) {
    this.attributesAt = source.offset;
    for (let count = source.u2(); count > 0; count--) {
      source.skip(2);
      source.skip(source.u4());
    }
  }

  attributes(name: string): ByteReader[] {
    const reader = new ByteReader(this.source.bytes, this.attributesAt);
    const found = [];
    for (let count = reader.u2(); count > 0; count--) {
      const matches = this.pool.utf8(reader.u2()) === name;
      const length = reader.u4();
      if (matches) found.push(new ByteReader(reader.slice(length)));
      else reader.skip(length);
    }
    return found;
  }

  allAttributes(): [name: string, body: ByteReader][] {
    const reader = new ByteReader(this.source.bytes, this.attributesAt);
    return reader.list(() => [
      this.pool.utf8(reader.u2()),
      new ByteReader(reader.slice(reader.u4())),
    ]);
  }

  attribute(name: string): ByteReader | undefined {
    return this.attributes(name)[0];
  }

  /** The text of an attribute that is one `Utf8` index, such as `Signature`. */
  text(name: string): string | null {
    const reader = this.attribute(name);
    return reader === undefined ? null : this.pool.utf8(reader.u2());
  }
}

export class MemberInfo extends Attributed {
  constructor(
    readonly flags: number,
    readonly name: string,
    readonly descriptor: string,
    pool: ConstantPool,
    reader: ByteReader,
  ) {
    super(pool, reader);
  }
}

export interface ClassFile {
  readonly bytes: Buffer;
  readonly minorVersion: number;
  readonly majorVersion: number;
  readonly pool: ConstantPool;
  readonly flags: number;
  readonly name: string;
  readonly superName: string | null;
  readonly interfaceNames: readonly string[];
  readonly fields: readonly MemberInfo[];
  readonly methods: readonly MemberInfo[];
  readonly attributes: Attributed;
}

export function parseClassFile(bytes: Buffer): ClassFile {
  const reader = new ByteReader(bytes);
  const magic = reader.u4();
  if (magic !== MAGIC) throw new MalformedClassFile(`Incompatible magic value ${magic}`);
  const minorVersion = reader.u2();
  const majorVersion = reader.u2();
  const pool = new ConstantPool(reader);
  const flags = reader.u2();
  const name = pool.className(reader.u2());
  const superIndex = reader.u2();
  const superName = superIndex === 0 ? null : pool.className(superIndex);
  const interfaceNames = reader.list(() => pool.className(reader.u2()));
  const readMember = (): MemberInfo =>
    new MemberInfo(reader.u2(), pool.utf8(reader.u2()), pool.utf8(reader.u2()), pool, reader);
  const fields = reader.list(readMember);
  const methods = reader.list(readMember);
  const attributes = new Attributed(pool, reader);
  if (reader.offset !== bytes.length) throw new MalformedClassFile('Extra bytes at the end');
  return {
    bytes,
    minorVersion,
    majorVersion,
    pool,
    flags,
    name,
    superName,
    interfaceNames,
    fields,
    methods,
    attributes,
  };
}
