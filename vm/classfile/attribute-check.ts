/** Checks the attributes that the VM reads (JVMS 4.7). Annotations are exempt, as on HotSpot. */
import { readCode } from './attributes.js';
import { type ByteReader, wellFormed } from './byte-reader.js';
import type { Attributed, ClassFile, MemberInfo } from './class-file.js';
import { type ConstantPool, Tag } from './constant-pool.js';
import { Version } from './versions.js';

const MAX_CODE_BYTES = 0xffff;

/** A two-byte item: an index of an entry with this tag, the same or else 0, or any number. */
type Item = Tag | { readonly optional: Tag } | 'number';

interface Layout {
  readonly owners: readonly Owner[];
  /** In an older class the name means nothing. */
  readonly since: number;
  readonly items: readonly Item[];
  /** Whether the items are one row of a counted table. */
  readonly isTable: boolean;
}

type Owner = 'class' | 'field' | 'method' | 'code';

function single(owners: Owner[], since: number, ...items: Item[]): Layout {
  return { owners, since, items, isTable: false };
}

function table(owners: Owner[], since: number, ...items: Item[]): Layout {
  return { owners, since, items, isTable: true };
}

const { java1, java5, java11, java17 } = Version;
const LAYOUTS: ReadonlyMap<string, Layout> = new Map(
  Object.entries({
    SourceFile: single(['class'], java1, Tag.Utf8),
    Signature: single(['class', 'field', 'method'], java5, Tag.Utf8),
    EnclosingMethod: single(['class'], java5, Tag.Class, { optional: Tag.NameAndType }),
    NestHost: single(['class'], java11, Tag.Class),
    NestMembers: table(['class'], java11, Tag.Class),
    PermittedSubclasses: table(['class'], java17, Tag.Class),
    InnerClasses: table(
      ['class'],
      java1,
      Tag.Class,
      { optional: Tag.Class },
      { optional: Tag.Utf8 },
      'number',
    ),
    Exceptions: table(['method'], java1, Tag.Class),
    LineNumberTable: table(['code'], java1, 'number', 'number'),
    LocalVariableTable: table(['code'], java1, 'number', 'number', Tag.Utf8, Tag.Utf8, 'number'),
  }),
);

function fits(pool: ConstantPool, item: Item, value: number): boolean {
  if (item === 'number') return true;
  const tag = pool.tagOrNone(value);
  return typeof item === 'object' ? value === 0 || tag === item.optional : tag === item;
}

function follows(pool: ConstantPool, { items, isTable }: Layout, reader: ByteReader): boolean {
  for (let rows = isTable ? reader.u2() : 1; rows > 0; rows--) {
    for (const item of items) if (!fits(pool, item, reader.u2())) return false;
  }
  return true;
}

export function checkAttributes(file: ClassFile, attributed: Attributed, owner: Owner): void {
  for (const [name, reader] of attributed.allAttributes()) {
    const layout = LAYOUTS.get(name);
    if (layout === undefined || file.majorVersion < layout.since) continue;
    if (layout.owners.includes(owner))
      wellFormed(follows(file.pool, layout, reader), `Bad ${name} attribute`);
  }
}

const CONSTANT_TAGS: Readonly<Record<string, Tag | undefined>> = {
  J: Tag.Long,
  F: Tag.Float,
  D: Tag.Double,
  'Ljava/lang/String;': Tag.String,
};

export function checkConstantValue(field: MemberInfo): void {
  const index = field.attribute('ConstantValue')?.u2();
  if (!index) return;
  const { descriptor, pool } = field;
  const wanted = CONSTANT_TAGS[descriptor] ?? (descriptor.length === 1 ? Tag.Integer : undefined);
  wellFormed(pool.tag(index) === wanted, 'Inconsistent constant value type');
}

export function checkCode(file: ClassFile, method: MemberInfo, parameterSlots: number): void {
  const { maxLocals, bytes, handlers, attributes } = readCode(method);
  wellFormed(bytes.length > 0 && bytes.length <= MAX_CODE_BYTES, 'Invalid method Code length');
  const fit = parameterSlots <= maxLocals || method.name === '<clinit>';
  wellFormed(fit, "Arguments can't fit into locals");
  for (const { start, end, handler, classIndex } of handlers) {
    const isInside = start < end && end <= bytes.length && handler < bytes.length;
    wellFormed(isInside, 'Illegal exception table range or handler');
    if (classIndex !== 0) file.pool.className(classIndex);
  }
  checkAttributes(file, attributes, 'code');
}
