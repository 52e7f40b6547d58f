/** The state of a VM between two schedules, to which it can return. */
import { Mode } from '../../instrumentation/events/mode.js';
import { Place, PlaceTree } from '../../instrumentation/events/place.js';
import { UNTOUCHED_PAGE } from '../../instrumentation/shadow/cells.js';
import { MethodSite } from '../code/method-site.js';
import { HeapObject } from '../heap/heap-object.js';
import { Heap } from '../heap/heap.js';
import { Field } from '../loading/field.js';
import { JavaClass } from '../loading/java-class.js';
import { Method } from '../loading/method.js';
import { DescriptorTable } from '../os/descriptor-table.js';
import { FileMappings } from '../os/file-mappings.js';
import { flushOutput } from '../run-program.js';
import { VerifiedClasses } from '../verifier/verified-classes.js';
import type { Vm } from '../vm.js';
import type { Journal } from './journal.js';
import { Snapshot } from './snapshot.js';

/** These never change, or are caches that no program can tell from a cold start. */
const STATELESS = [Place, PlaceTree, Mode, Method, MethodSite];

const CLASS_STATE: readonly (keyof JavaClass)[] = [
  'verified',
  'state',
  'readyFor',
  'initializationEdges',
  'statics',
  'staticFields',
  'loader',
  'module',
  'nestHost',
  'protectionDomain',
  'signers',
];
const STATIC_FIELD_STATE: readonly (keyof Field)[] = ['value', 'high'];
const HEAP_STATE: readonly (keyof Heap)[] = [
  'countedBytes',
  'compiledUnits',
  'largeBytes',
  'isOverfull',
  'refusesObjects',
];
/** A string's bytes never change, and are a third of the JDK's objects. */
const STRING_STATE: readonly (keyof HeapObject)[] = ['header', 'owner', '$hash', '$hashIsZero'];
/** No program has run yet, so so large a block is the JDK's runtime image, which is only read. */
const IMAGE_BYTES = 4 << 20;

function stateKeys(object: object): readonly string[] | 'all' {
  if (object instanceof HeapObject)
    return object.cls.name === 'java/lang/String' ? STRING_STATE : 'all';
  if (object instanceof JavaClass) return CLASS_STATE;
  if (object instanceof Field) return object.isStatic ? STATIC_FIELD_STATE : [];
  if (object instanceof Heap) return HEAP_STATE;
  if (Buffer.isBuffer(object) && object.length > IMAGE_BYTES) return [];
  return STATELESS.some((type) => object instanceof type) ? [] : 'all';
}

/** What is no part of the program's state, or is the journal's to put back. */
function unsavedParts(vm: Vm): (object | null)[] {
  const { options, jdk, host, stepper, journal, compiler, strings, classes } = vm;
  const classTables = [classes.image, classes.all, classes.bootLoader.classes];
  const checks = [vm.pipeline.scope, vm.pipeline.sharedVariables, UNTOUCHED_PAGE];
  return [
    options,
    jdk,
    vm.platform,
    vm.service(VerifiedClasses),
    host,
    stepper,
    journal,
    compiler,
    strings,
    ...classTables,
    ...checks,
  ];
}

export class Checkpoint {
  readonly snapshot = new Snapshot(stateKeys);

  /** Throws `NotRestorable` unless every thread is at its start. */
  constructor(
    private readonly vm: Vm,
    private readonly journal: Journal,
  ) {
    for (const part of unsavedParts(vm)) if (part !== null) this.snapshot.leaveOut(part);
    const files = vm.service(DescriptorTable);
    this.snapshot.leaveOut(files.kept);
    for (const root of [vm, ...vm.classes.all, ...journal.lastingObjects()])
      this.snapshot.add(root);
    files.keepOpenFiles();
    journal.restartFrom(this.snapshot);
  }

  /** What the program has written to files, or sent to other processes, stays done. */
  restore(): void {
    const { vm } = this;
    vm.service(DescriptorTable).closeNewerFiles();
    flushOutput(vm);
    vm.service(FileMappings).closeLingering();
    this.journal.undo();
    this.snapshot.restore();
    this.journal.lastingCode.renew();
  }
}
