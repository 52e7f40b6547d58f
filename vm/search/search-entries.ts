/** The JDK's methods that a search must hear of, although an ordinary run need not. */
import { Edition } from '../../instrumentation/events/edition.js';
import { Mode, Role } from '../../instrumentation/events/mode.js';
import type { Place } from '../../instrumentation/events/place.js';
import { Flag } from '../classfile/access-flags.js';
import { MethodSite } from '../code/method-site.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Reference } from '../heap/values.js';
import type { Entry, Method } from '../loading/method.js';
import { PostponedCall } from '../threads/postponed-call.js';
import type { Chores } from './chores.js';
import type { Stepper } from './stepper.js';
import { type OperationKind, Whole } from './strategy.js';
import { isInSynchronizer, isSynchronizerMethod, synchronizerCalls } from './synchronizers.js';

/** `target` is the word that holds the thread acted on, where that is not the caller. */
interface ThreadOperation {
  readonly kind: OperationKind;
  readonly target?: number;
}

const THREAD_OPERATIONS: Readonly<Record<string, ThreadOperation | undefined>> = {
  'jdk/internal/misc/Unsafe.park': { kind: 'park' },
  'jdk/internal/misc/Unsafe.unpark': { kind: 'unpark', target: 1 },
  'java/lang/Thread.interrupt': { kind: 'interrupt', target: 0 },
  'java/lang/Thread.interrupted': { kind: 'read' },
  'java/lang/Thread.isInterrupted': { kind: 'read', target: 0 },
  'java/lang/Thread.isAlive': { kind: 'inspect', target: 0 },
  'java/lang/Thread.getState': { kind: 'inspect', target: 0 },
  'java/lang/Thread.exit': { kind: 'end' },
};

/** Other threads may still act between a thread's last synchronization and its exit. */
const EXITS = /^java\/lang\/(?:System\.exit|Runtime\.(?:exit|halt))$/;
const LOADER_METHODS =
  /^java\/(?:lang\/|security\/Secure|net\/URL)ClassLoader\.(?:(?:findLoaded|find|define|load)Class|(?:define|get|getDefined)Package)$/;
const CLOCKS = new Set([
  'java/lang/System.currentTimeMillis',
  'java/lang/System.nanoTime',
  'jdk/internal/misc/VM.getNanoTimeAdjustment',
]);

/** These change what a JDK class reads when it is initialized. */
const SETTERS = new Set([
  ...['setProperties', 'setIn', 'setOut', 'setErr', 'setSecurityManager'].map(
    (name) => `java/lang/System.${name}`,
  ),
  'java/lang/Thread.setContextClassLoader',
  'java/security/Security.setProperty',
  'java/util/Locale.setDefault',
  'java/util/TimeZone.setDefault',
]);
const PROPERTY_SETTERS = /^java\/util\/Properties\.(put|remove|clear|replace|merge|compute)/;

function stopping(entry: Entry, stepper: Stepper, { kind, target }: ThreadOperation): Entry {
  const index = kind === 'park' || kind === 'unpark' ? Whole.permit : Whole.life;
  return (thread, place: Place, ...words) => {
    const holder = target === undefined ? thread.object : (words[target] as Reference);
    return stepper.stopsAt({ kind, place, holder, index })
      ? new PostponedCall(place, entry, words, true).await(thread)
      : entry(thread, place, ...words);
  };
}

/** A class loader's work is housekeeping, but a loader of the application's may call it with no lock. */
function stoppingInLoader(entry: Entry, stepper: Stepper, method: Method): Entry {
  const site = new MethodSite(method, 0, 0, Role.Trusted);
  const kind = /^(?:findLoaded|get)/.test(method.name) ? 'read' : 'write';
  return (thread, caller, ...words) => {
    const holder = words[0] as HeapObject;
    const isOwn = caller.mode === Mode.application && !holder.cls.jdk;
    return isOwn &&
      stepper.stopsAt({ kind, place: caller.child(site), holder, index: Whole.classes })
      ? new PostponedCall(caller, entry, words, true).await(thread)
      : entry(thread, caller, ...words);
  };
}

function asOneStep(entry: Entry, stepper: Stepper, method: Method): Entry {
  const site = new MethodSite(method, 0, 0);
  const operationAt = synchronizerCalls(method);
  const whole: Entry = (thread, caller, ...words) =>
    stepper.withoutStops(thread, () => entry(thread, caller, ...words));
  return (thread, caller, ...words) => {
    const isStep = stepper.isStepping && caller.mode.orders && !isInSynchronizer(caller);
    return isStep && stepper.stopsBefore(operationAt(caller.child(site), words[0] as HeapObject))
      ? new PostponedCall(caller, whole, words, true).await(thread)
      : entry(thread, caller, ...words);
  };
}

function stoppingAtClock(entry: Entry, stepper: Stepper): Entry {
  return (thread, place: Place, ...words) =>
    stepper.isStepping &&
    stepper.wakeUps.offersDelayAt(thread, place) &&
    stepper.stopsAt({ kind: 'clock', place, holder: null, index: 0 })
      ? new PostponedCall(place, entry, words, false).await(thread)
      : entry(thread, place, ...words);
}

/** Older editions do without these, so that their replays make the same moves. */
function entrySinceFourthEdition(method: Method, key: string, stepper: Stepper): Entry {
  const { entry } = method;
  if (isSynchronizerMethod(method)) return asOneStep(entry, stepper, method);
  if (CLOCKS.has(key)) return stoppingAtClock(entry, stepper);
  if (EXITS.test(key)) return stopping(entry, stepper, { kind: 'end' });
  if (LOADER_METHODS.test(key) && !method.has(Flag.static))
    return stoppingInLoader(entry, stepper, method);
  return entry;
}

function notingSettings(entry: Entry, chores: Chores, isOnProperties: boolean): Entry {
  return (thread, caller, ...words) => {
    const system = thread.vm.classes.bootClass('java/lang/System');
    if (caller.mode.orders && (!isOnProperties || words[0] === system.requireField('props').value))
      chores.settingsChanged = true;
    return entry(thread, caller, ...words);
  };
}

function stoppingOrNoting(method: Method, stepper: Stepper, chores: Chores): Entry {
  const { entry, owner, name } = method;
  const key = owner.jdk ? `${owner.name}.${name}` : '';
  const operation = THREAD_OPERATIONS[key];
  if (operation !== undefined) return stopping(entry, stepper, operation);
  if (key === 'java/lang/invoke/VarForm.resolveMemberName') return notingAccessMode(entry, chores);
  if (SETTERS.has(key)) return notingSettings(entry, chores, false);
  if (PROPERTY_SETTERS.test(key)) return notingSettings(entry, chores, true);
  return owner.jdk && owner.vm.edition >= Edition.Fourth
    ? entrySinceFourthEdition(method, key, stepper)
    : entry;
}

function notingAccessMode(entry: Entry, chores: Chores): Entry {
  return (thread, caller, ...words) => {
    chores.noteAccessMode(words[0] as HeapObject, words[1] as number);
    return entry(thread, caller, ...words);
  };
}

export function entryForSearch(method: Method, stepper: Stepper, chores: Chores): Entry {
  const entry = stoppingOrNoting(method, stepper, chores);
  return method.owner.vm.edition >= Edition.Fourth
    ? stepper.outsideReads.counting(method, entry)
    : entry;
}
