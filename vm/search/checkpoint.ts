/** The state of a VM between two schedules, to which it can return. */
import { Mode } from '../../instrumentation/events/mode.js';
import { Access, Place, PlaceTree } from '../../instrumentation/events/place.js';
import { UNTOUCHED_PAGE } from '../../instrumentation/shadow/cells.js';
import { Code } from '../code/code.js';
import { Instruction } from '../code/instruction.js';
import { MethodSite } from '../code/method-site.js';
import { HeapObject } from '../heap/heap-object.js';
import { Heap } from '../heap/heap.js';
import { Field } from '../loading/field.js';
import { JavaClass } from '../loading/java-class.js';
import { Method } from '../loading/method.js';
import { ImageMapping } from '../natives/jdk/internal/jimage/native-image-buffer.js';
import { DescriptorTable } from '../os/descriptor-table.js';
import { FileMappings } from '../os/file-mappings.js';
import { Outside } from '../os/outside/outside.js';
import { WorkerPort } from '../os/outside/worker-port.js';
import { FileChanges } from '../os/undo/file-changes.js';
import { isTaskFrame } from '../task.js';
import { JavaThread } from '../threads/java-thread.js';
import { VerifiedClasses } from '../verifier/verified-classes.js';
import type { Vm } from '../vm.js';
import type { Journal } from './journal.js';
import { Snapshot } from './snapshot.js';

/** These never change, or are caches that no program can tell from a cold start. */
const STATELESS = [Place, PlaceTree, Mode, Method, MethodSite, Code, Instruction, WorkerPort];
/** A snapshot keeps the objects that have died since it was made, until it is this much larger. */
const MAX_GROWTH = 2;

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
/** The rest of an ended thread never changes, and its history leads to much that the program has dropped. */
const ENDED_THREAD_STATE: readonly (keyof JavaThread)[] = ['interrupts', 'parkPermit'];
/** A string's bytes never change, and are a third of the JDK's objects. */
const STRING_STATE: readonly (keyof HeapObject)[] = ['header', 'owner', '$hash', '$hashIsZero'];
/** Only a cache. */
const OBJECT_STATE = new WeakMap<JavaClass, readonly string[]>();

/** A mark holds for one collection only. */
function objectState(object: HeapObject): readonly string[] {
  if (object.cls.name === 'java/lang/String') return STRING_STATE;
  let keys = OBJECT_STATE.get(object.cls);
  if (keys === undefined)
    OBJECT_STATE.set(object.cls, (keys = Object.keys(object).filter((key) => key !== 'mark')));
  return keys;
}

function stateKeys(object: object): readonly string[] | 'all' {
  if (object instanceof HeapObject) return objectState(object);
  // Shadows hold a great many, and only an optimistic read's leads to anything that changes.
  if (object instanceof Access && object.speculation === null) return [];
  if (object instanceof JavaClass) return CLASS_STATE;
  if (object instanceof Field) return object.isStatic ? STATIC_FIELD_STATE : [];
  if (object instanceof JavaThread && object.ended) return ENDED_THREAD_STATE;
  if (object instanceof Heap) return HEAP_STATE;
  return isTaskFrame(object) || STATELESS.some((type) => object instanceof type) ? [] : 'all';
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
    vm.suite,
    vm.service(ImageMapping).bytes,
    vm.service(DescriptorTable).kept,
    vm.service(FileChanges),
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

/** False for a thread that is inside a task of the VM's, such as a class's initialization. */
export function canBeSaved({ suspended }: JavaThread): boolean {
  return !suspended.some(isTaskFrame);
}

/** No thread may be running, and one that cannot be saved must not run until it is released. */
export class Checkpoint {
  snapshot!: Snapshot;
  /** How many objects the snapshot began with. */
  private liveCount = 0;
  /** Each takes the snapshot back from a nested checkpoint to the one around it. */
  private readonly retreats: (() => void)[] = [];
  /** False from a `restore` until the VM runs again. */
  private isStale = false;

  private readonly journal: Journal;

  constructor(private readonly vm: Vm) {
    this.journal = vm.journal as Journal;
  }

  /** Makes the present state the one to return to. */
  take(): void {
    if (this.liveCount > 0 && this.snapshot.size < MAX_GROWTH * this.liveCount) this.advance();
    else this.saveAnew();
    this.journal.restartFrom(this.snapshot);
  }

  /** The same, until `release` returns to the state that `take` saved. */
  nest(): void {
    this.retreats.push(this.advance());
    this.journal.nest();
  }

  /** Restores the state that `take` saved, from which the VM then goes on for good. */
  release(): void {
    this.undoOutside();
    this.journal.undoNested();
    for (const retreat of this.retreats.splice(0).reverse()) retreat();
    this.snapshot.restore();
    this.snapshot.forgetUsual();
    this.journal.lastingCode.renew();
    this.journal.restartFrom(null);
    this.vm.service(DescriptorTable).kept.clear();
    this.vm.service(FileMappings).kept = [];
    this.vm.service(FileChanges).restart();
  }

  /** The VM is about to run. */
  leave(): void {
    this.isStale = true;
  }

  /** Returns whether `restoreUsual` would have done as well. */
  restore(): boolean {
    let wasUsual = true;
    this.restoreBy(() => (wasUsual = this.snapshot.restore()));
    return wasUsual;
  }

  /** Far cheaper, but right only if the next `restore` says so. */
  restoreUsual(): void {
    this.restoreBy(() => this.snapshot.restoreUsual());
  }

  private restoreBy(restoreObjects: () => void): void {
    if (!this.isStale) return;
    this.isStale = false;
    this.undoOutside();
    this.journal.undo();
    restoreObjects();
    this.journal.lastingCode.renew();
  }

  /** What the program has sent to other processes stays done. */
  private undoOutside(): void {
    const { vm } = this;
    vm.service(DescriptorTable).closeNewerFiles();
    vm.service(Outside).finishNewerWorker();
    vm.service(FileMappings).closeLingering();
    vm.service(FileChanges).undo();
  }

  private saveAnew(): void {
    this.snapshot = new Snapshot(stateKeys);
    for (const part of unsavedParts(this.vm)) if (part !== null) this.snapshot.leaveOut(part);
    this.advance();
    this.liveCount = this.snapshot.size;
  }

  private advance(): () => void {
    const { vm, snapshot } = this;
    const [files, mappings] = [vm.service(DescriptorTable), vm.service(FileMappings)];
    files.keepOpenFiles();
    mappings.keepLingering();
    vm.service(FileChanges).restart(new Set([...files.identities, ...mappings.identities]));
    vm.service(Outside).keepWorker();
    const retreat = snapshot.advance();
    snapshot.add([vm, ...vm.classes.all, ...this.journal.lastingObjects()]);
    this.isStale = false;
    return retreat;
  }
}
