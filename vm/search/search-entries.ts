/** The JDK's methods that a search must hear of, although an ordinary run need not. */
import type { Place } from '../../instrumentation/events/place.js';
import type { Reference } from '../heap/values.js';
import type { Entry, Method } from '../loading/method.js';
import { PostponedCall } from '../threads/postponed-call.js';
import type { Chores } from './chores.js';
import type { Stepper } from './stepper.js';
import { type OperationKind, Whole } from './strategy.js';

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

function notingSettings(entry: Entry, chores: Chores, isOnProperties: boolean): Entry {
  return (thread, caller, ...words) => {
    const system = thread.vm.classes.bootClass('java/lang/System');
    if (caller.mode.orders && (!isOnProperties || words[0] === system.requireField('props').value))
      chores.settingsChanged = true;
    return entry(thread, caller, ...words);
  };
}

export function entryForSearch(method: Method, stepper: Stepper, chores: Chores): Entry {
  const { entry, owner, name } = method;
  const key = owner.jdk ? `${owner.name}.${name}` : '';
  const operation = THREAD_OPERATIONS[key];
  if (operation !== undefined) return stopping(entry, stepper, operation);
  if (SETTERS.has(key)) return notingSettings(entry, chores, false);
  return PROPERTY_SETTERS.test(key) ? notingSettings(entry, chores, true) : entry;
}
