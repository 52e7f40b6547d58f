/** Reads the records that define things, and the facts about them: the other side of `catalog.ts`. */
import { SyncVariable } from '../../events/holder.js';
import { outermostOwner } from '../../policy/ownership.js';
import type { Pipeline } from '../../pipeline.js';
import { Place, PlaceTree } from '../../events/place.js';
import { parseAnswer } from '../answers.js';
import type { BlockReader } from './block-reader.js';
import { Malformed, ROLES, SYNC_KINDS, Tag, VARIABLE_TYPES } from '../format.js';
import type { RecordedInspector } from './recorded-inspector.js';
import {
  RecordedField,
  RecordedObject,
  RecordedSite,
  RecordedThread,
  RecordedType,
} from './recorded.js';
import type { Things } from './things.js';

/** A class file has room for 65,535 fields, and a class inherits more. */
const MAX_FIELDS = 1 << 18;
const LENGTH_LIMIT = 2 ** 31;

/** With the last access that was made there, from which the next is told. */
export class DefinedPlace {
  lastObject = 0;
  lastIndex = 0;

  constructor(readonly place: Place) {}
}

export class Definitions {
  private readonly tree = new PlaceTree();

  constructor(
    private readonly input: BlockReader,
    private readonly things: Things,
    private readonly pipeline: Pipeline,
    private readonly inspector: RecordedInspector,
  ) {}

  read(tag: Tag): void {
    const { things } = this;
    switch (tag) {
      case Tag.Site:
        return things.add(this.site());
      case Tag.Place:
        return things.add(new DefinedPlace(this.place()));
      case Tag.Field:
        return things.add(this.field());
      case Tag.Type:
        return things.add(this.type());
      case Tag.Object:
        return things.add(this.object());
      case Tag.Variable:
        return things.add(this.variable());
      case Tag.Name:
        return void (things.read(RecordedThread).recordedName = this.input.string());
      case Tag.Owner:
        return this.owner();
      case Tag.References:
        return this.references();
      case Tag.Channel:
        return void (things.read(SyncVariable).isLock = false);
      case Tag.Answer:
        return this.answer();
      default:
        throw new Malformed(`there is no record of kind ${tag}`);
    }
  }

  private site(): RecordedSite {
    const { input } = this;
    const [role, hidden, jdk] = [input.member(ROLES), input.flag(), input.flag()];
    const [className, method, file] = [input.string(), input.string(), input.string() || null];
    const line = input.signed();
    return new RecordedSite(this.things.nextNumber, role, hidden, {
      frame: { class: className, method, file, line: line < 0 ? null : line, jdk },
      stableName: input.string(),
      stableClassName: input.string(),
      jar: input.string() || undefined,
      isInTest: input.flag(),
    });
  }

  private place(): Place {
    const caller = this.things.readOptional(DefinedPlace)?.place;
    const site = this.things.readOptional(RecordedSite);
    if (caller === undefined) return this.tree.root;
    if (site === null) return caller.forHousekeeping();
    return new Place(this.tree, caller, site, caller.mode.callees[site.role]);
  }

  private field(): RecordedField {
    const { input } = this;
    const [name, jdk, stableClassName] = [input.string(), input.flag(), input.string()];
    return new RecordedField(name, jdk, stableClassName, input.member(VARIABLE_TYPES));
  }

  private type(): RecordedType {
    const { input } = this;
    const [name, jdkName, isArray] = [input.string(), input.string(), input.flag()];
    const elementType = isArray ? input.member(VARIABLE_TYPES) : null;
    const fields = isArray ? [] : this.things.readList(RecordedField, MAX_FIELDS);
    const untouched = this.pipeline.fields.untouchedCells(fields.length);
    return new RecordedType(name, jdkName, elementType, fields, untouched);
  }

  private object(): RecordedObject {
    const { things } = this;
    const type = things.read(RecordedType);
    const origin = things.read(DefinedPlace).place;
    const allocatedAt = things.readOptional(DefinedPlace)?.place;
    const length = type.elementType === null ? type.fields.length : this.input.below(LENGTH_LIMIT);
    const object = new RecordedObject(things.nextNumber, type, origin, length);
    if (allocatedAt !== undefined && this.pipeline.listeners !== null)
      object.notes().allocatedAt = allocatedAt;
    return object;
  }

  private variable(): SyncVariable {
    const kind = this.input.member(SYNC_KINDS);
    return new SyncVariable(kind, this.things.readOptional(RecordedObject), this.input.number());
  }

  private owner(): void {
    const part = this.things.read(RecordedObject);
    const whole = outermostOwner(this.things.read(RecordedObject));
    if (whole === part) throw new Malformed('an object is a part of itself');
    // Whatever it was a part of has become a part of the same whole.
    const former = outermostOwner(part);
    if (former !== whole) former.owner = whole;
  }

  private references(): void {
    const holder = this.things.read(RecordedObject);
    const earlier = this.input.flag() ? holder.referents : [];
    holder.referents = earlier.concat(this.things.readList(RecordedObject));
  }

  private answer(): void {
    const { things, inspector } = this;
    const key = this.input.string();
    const answer = parseAnswer(key, this.input.string());
    const [question, subject] = key.split(' ', 2);
    if (question === 'test-at')
      inspector.tests.set(things.at(Number(subject), DefinedPlace).place, answer as string);
    else if (question === 'referent' && answer !== undefined)
      inspector.answers.set(key, things.at(answer as number, RecordedObject));
    else inspector.answers.set(key, answer);
  }
}
