import type { FieldHolder, FieldInfo, Holder } from '../../instrumentation/holder.js';
import { HolderNotes } from '../../instrumentation/holder.js';
import type { Place } from '../../instrumentation/place.js';
import { NO_CELLS } from '../../instrumentation/shadow.js';
import type { JavaClass } from '../loading/java-class.js';

/** The shadows of a class's static fields. Their values are kept in the fields themselves. */
export class Statics implements FieldHolder {
  header: HolderNotes | null = null;
  cells = NO_CELLS;
  owner: Holder | null = null;

  constructor(
    private readonly cls: JavaClass,
    readonly origin: Place,
  ) {}

  notes(): HolderNotes {
    return (this.header ??= new HolderNotes());
  }

  variableCount(): number {
    return this.cls.staticFields.length;
  }

  fieldAt(index: number): FieldInfo {
    return this.cls.staticFields[index];
  }

  typeName(): string {
    return `${this.cls.sourceName()}.class`;
  }

  jdkTypeName(): string {
    return this.cls.sourceName();
  }

  isArray(): boolean {
    return false;
  }

  references(): Holder[] {
    return [];
  }
}
