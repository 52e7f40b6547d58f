/** The threads, code and objects of a recorded run: what stands for the VM's when a trace is read. */
import { type Cells, type FieldInfo, type Holder, HolderNotes } from '../../events/holder.js';
import type { VariableType } from '../../events/inspector.js';
import type { Role } from '../../events/mode.js';
import type { Place, Site, SourceFrame } from '../../events/place.js';
import { type ArrayHolder, type FieldHolder, initialPages } from '../../shadow/cells.js';
import { ThreadRecord } from '../../events/thread-record.js';

export class RecordedThread extends ThreadRecord {
  constructor(public recordedName: string) {
    super();
  }

  name(): string {
    return this.recordedName;
  }
}

export interface SiteFacts {
  readonly frame: SourceFrame;
  readonly stableName: string;
  readonly stableClassName: string;
  readonly jar: string | undefined;
  readonly isInTest: boolean;
}

export class RecordedSite implements Site {
  /** A recorded place is never looked up from its parent. */
  readonly slot = 0;

  constructor(
    /** Its number in the trace. */
    readonly number: number,
    readonly role: Role,
    readonly hidden: boolean,
    readonly facts: SiteFacts,
  ) {}

  frame(): SourceFrame {
    return this.facts.frame;
  }

  stableName(): string {
    return this.facts.stableName;
  }
}

export class RecordedField implements FieldInfo {
  constructor(
    readonly qualifiedName: string,
    readonly jdk: boolean,
    readonly stableClassName: string,
    readonly type: VariableType,
  ) {}
}

export class RecordedType {
  constructor(
    readonly name: string,
    readonly jdkName: string,
    /** Null unless it is an array's. */
    readonly elementType: VariableType | null,
    readonly fields: readonly RecordedField[],
    readonly untouched: FieldHolder['cells'],
  ) {}
}

const NO_REFERENCES: readonly Holder[] = [];

export class RecordedObject implements FieldHolder, ArrayHolder {
  owner: Holder | null = null;
  header: HolderNotes | null = null;
  cells: FieldHolder['cells'];
  pages: Cells[] | null;
  /** Only those that a final field or a racy reference led to are recorded. */
  referents = NO_REFERENCES;

  constructor(
    readonly number: number,
    readonly type: RecordedType,
    readonly origin: Place,
    /** How many elements or fields it has. */
    readonly length: number,
  ) {
    this.cells = type.untouched;
    this.pages = type.elementType === null ? null : initialPages(length);
  }

  notes(): HolderNotes {
    return (this.header ??= new HolderNotes());
  }

  fieldAt(index: number): RecordedField | null {
    return this.type.fields[index] ?? null;
  }

  typeName(): string {
    return this.type.name;
  }

  jdkTypeName(): string {
    return this.type.jdkName;
  }

  isArray(): boolean {
    return this.type.elementType !== null;
  }

  references(): Iterable<Holder> {
    return this.referents;
  }
}
