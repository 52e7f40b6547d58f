import type { FieldInfo, Holder } from '../../instrumentation/events/holder.js';
import { HolderNotes } from '../../instrumentation/events/holder.js';
import type { Place } from '../../instrumentation/events/place.js';
import type { FieldCells, FieldHolder } from '../../instrumentation/shadow/cells.js';
import { positionsOf } from '../loading/field.js';
import type { JavaClass } from '../loading/java-class.js';

/** The shadows of a class's static fields. Their values are kept in the fields themselves. */
export class Statics implements FieldHolder {
  header: HolderNotes | null = null;
  cells: FieldCells;
  owner: Holder | null = null;

  constructor(
    private readonly cls: JavaClass,
    readonly origin: Place,
  ) {
    const fields = cls.jdk ? [] : cls.staticFields;
    this.cells = cls.vm.pipeline.fields.untouchedCells(fields.length, positionsOf(fields));
    this.notes().escaped = true;
  }

  notes(): HolderNotes {
    return (this.header ??= new HolderNotes());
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
