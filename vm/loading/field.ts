import type { FieldInfo } from '../../instrumentation/events/holder.js';
import {
  isJdksOwnState,
  isTrustedJdkField,
  jdkClassFreezes,
} from '../../instrumentation/policy/jdk.js';
import { NOT_SUMMARIZED } from '../../instrumentation/shadow/repeats.js';
import { Flag } from '../classfile/access-flags.js';
import type { MemberInfo } from '../classfile/class-file.js';
import { type Kind, kindOf } from '../classfile/descriptors.js';
import type { FieldKey, Value } from '../heap/values.js';
import type { JavaClass } from './java-class.js';

/** These never have parts, and a generic container's `Object` is its payload and no part of it. */
const NEVER_A_PART = new Set(['Ljava/lang/Object;', 'Ljava/lang/String;', 'Ljava/lang/Class;']);

function nextPosition(earlier: readonly Field[]): number {
  return (earlier.findLast(({ position }) => position !== NOT_SUMMARIZED)?.position ?? -1) + 1;
}

export function positionsOf(fields: readonly Field[]): number[] {
  return fields.map(({ position }) => position);
}

export class Field implements FieldInfo {
  /** Among its class's static fields, or among all fields of its instances. */
  readonly index: number;
  readonly name: string;
  readonly descriptor: string;
  readonly kind: Kind;
  readonly flags: number;
  readonly isStatic: boolean;
  readonly isVolatile: boolean;
  readonly isFinal: boolean;
  readonly jdk: boolean;
  readonly highKey: FieldKey;
  /** Whether its plain accesses go to the detectors. For a final field, see `mayLeak`. */
  readonly checked: boolean;
  /** Whether it is a final field that publishes what it refers to: see `final-fields.ts`. */
  readonly frozen: boolean;
  /** Whether what JDK code stores here can become a part of the holder: see `ownership.ts`. */
  readonly adopts: boolean;
  /** Its position in the summary of its holder's shadow: see `seenBit`. */
  readonly position: number;
  /** The value of a static field. */
  value: Value;
  high = 0;

  /** `earlier` has the fields with a lower `index`. */
  constructor(
    readonly owner: JavaClass,
    /** In the current version of its class. */
    public info: MemberInfo,
    earlier: readonly Field[],
    readonly key: FieldKey,
  ) {
    const { name, descriptor, flags } = info;
    this.index = earlier.length;
    this.name = name;
    this.descriptor = descriptor;
    this.kind = kindOf(descriptor);
    this.flags = flags;
    this.isStatic = (flags & Flag.static) !== 0;
    this.isVolatile = (flags & Flag.volatile) !== 0;
    this.isFinal = (flags & Flag.final) !== 0;
    this.jdk = owner.jdk;
    this.highKey = `${key}$`;
    this.value = this.kind === 'L' ? null : 0;
    this.checked =
      !this.isFinal && !(this.jdk && isTrustedJdkField(owner.name, name, this.isStatic));
    // The summary has few positions, and a subclass of `Thread` inherits more fields than that.
    const isOftenChecked =
      this.checked && !this.isVolatile && !(this.jdk && isJdksOwnState(owner.name));
    this.position = isOftenChecked ? nextPosition(earlier) : NOT_SUMMARIZED;
    const isJdkOuter = this.jdk && (flags & Flag.synthetic) !== 0;
    const leadsToData = this.kind === 'L' && !isJdkOuter;
    this.frozen =
      leadsToData && this.isFinal && !this.isStatic && (!this.jdk || jdkClassFreezes(owner.name));
    this.adopts = leadsToData && this.jdk && !NEVER_A_PART.has(descriptor);
  }

  /** Whether it is a final field that another thread may reach before its freeze, and then race on. */
  get mayLeak(): boolean {
    return this.isFinal && !this.isStatic && this.owner.mayLeakFinalFields;
  }

  get isReference(): boolean {
    return this.kind === 'L';
  }

  get qualifiedName(): string {
    return `${this.owner.sourceName()}.${this.name}`;
  }
}
