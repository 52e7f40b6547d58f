/**
 * Counts the variables that one thread wrote and another then used, ordered or not. As in a finding, a
 * variable is a field, or all the arrays or JDK objects from one instruction.
 */
import { type Epochs, inOneBlock } from '../events/epochs.js';
import type { Cells, Holder } from '../events/holder.js';
import { Mode } from '../events/mode.js';
import type { Place, Site } from '../events/place.js';
import type { ThreadRecord } from '../events/thread-record.js';
import { isTrusted, outermostOwner } from './ownership.js';
import { isTestHarness } from './test-harness.js';

/** A search loads classes again for each schedule, so only names tell that a variable is the same. */
function nameOf(holder: Holder, index: number): string {
  const field = holder.fieldAt(index);
  if (field !== null && !field.jdk) return field.qualifiedName;
  const outermost = outermostOwner(holder);
  const { site } = outermost.origin.blamed;
  const { class: owner, method, line } = site?.frame() ?? {};
  return `${outermost.typeName()} ${owner}.${method}:${line}`;
}

function isInHarness({ blamed }: Place): boolean {
  return isTestHarness(blamed.site?.frame().class.replaceAll('.', '/') ?? '');
}

export class SharedVariables {
  private readonly names = new Set<string>();
  private readonly sites = new Set<Site | null>();

  /** `writeWord` is the word of a variable that has the epoch of its last write. */
  constructor(
    private readonly epochs: Epochs,
    private readonly writeWord: number,
  ) {}

  get count(): number {
    return this.names.size;
  }

  /** Before each check, which is about to load the same word. Most stop at the first comparison. */
  observe(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    place: Place,
    holder: Holder,
    index: number,
  ): void {
    const written = cells[at + this.writeWord] as number;
    if (inOneBlock(written, thread.epoch) || written === 0) return;
    // An instruction of the application has one field. Any other variable goes by its allocation.
    const subject = place.mode === Mode.application && !holder.isArray() ? place : holder.origin;
    if (subject.isShared || place.applicationPlace === null) return;
    // FastTrack makes the word negative once two threads have read the variable.
    if (written > 0 && this.epochs.threadIdOf(written) === thread.id) return;
    subject.isShared = true;
    // Recursion brings one instruction here in any number of places.
    if (this.sites.size === this.sites.add(subject.blamed.site).size) return;
    if (!isTrusted(holder, place) && !isInHarness(place)) this.names.add(nameOf(holder, index));
  }
}
