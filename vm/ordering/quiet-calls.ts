/** Tells the pipeline where the quiet calls of `policy/incidental.ts` begin and end. */
import type { QuietCall } from '../../instrumentation/events/thread-record.js';
import { type CallRule, callRuleOf } from '../../instrumentation/policy/incidental.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Reference } from '../heap/values.js';
import type { Entry, Method } from '../loading/method.js';
import { afterCall } from '../threads/after-call.js';
import { endWriting } from './read-write-locks.js';
import { noteSubmission, takeSubmission, withdrawSubmission } from './submissions.js';

/** A call that is made while the thread's quiet call is `during`. Null makes it an ordinary one. */
function within(during: QuietCall | null, entry: Entry): Entry {
  return (thread, caller, ...words) => {
    const before = thread.quietCall;
    if (before === during) return entry(thread, caller, ...words);
    const { sync } = thread.vm;
    sync.setQuietCall(thread, during);
    const result = entry(thread, caller, ...words);
    return afterCall(thread, caller, result, () => sync.setQuietCall(thread, before));
  };
}

function waiting(entry: Entry): Entry {
  return (thread, caller, ...words) => {
    const result = entry(thread, caller, ...words);
    if (thread.quietCall !== 'logging') return result;
    return afterCall(thread, caller, result, () => thread.vm.sync.learnWithheld(thread));
  };
}

function submitting(entry: Entry): Entry {
  const quietly = within('pool', entry);
  return (thread, caller, ...words) => {
    noteSubmission(thread, words[1] as Reference);
    return quietly(thread, caller, ...words);
  };
}

/** The program's own queue may block, or change the task, so it orders as it is written. A mock has none. */
function executing(entry: Entry): Entry {
  const submit = submitting(entry);
  return (thread, caller, ...words) => {
    const queue = (words[0] as HeapObject).$workQueue as Reference;
    return (queue?.cls.jdk ? submit : entry)(thread, caller, ...words);
  };
}

/** A rejection tells the caller of the pool's state, and its handler may run the task or queue it. */
function rejecting(entry: Entry): Entry {
  const aloud = within(null, entry);
  return (thread, caller, ...words) => {
    withdrawSubmission(words[1] as Reference);
    thread.vm.sync.learnWithheld(thread);
    return aloud(thread, caller, ...words);
  };
}

/** A worker's first task comes with the start of its thread. */
function startingWorker(entry: Entry): Entry {
  return (thread, caller, ...words) => {
    withdrawSubmission((words[1] as HeapObject).$firstTask as Reference);
    return entry(thread, caller, ...words);
  };
}

function fetchingTask(entry: Entry): Entry {
  return within('pool', (thread, caller, ...words) =>
    afterCall(thread, caller, entry(thread, caller, ...words), (task) => {
      if (thread.exception === null) takeSubmission(thread, task as Reference);
    }),
  );
}

/** A task that another task runs, while it joins or helps, has been fetched aloud. */
function runningTask(entry: Entry): Entry {
  const aloud = within(null, entry);
  return (thread, caller, ...words) => {
    if (thread.quietCall !== 'pool') return entry(thread, caller, ...words);
    takeSubmission(thread, words[0] as Reference);
    return aloud(thread, caller, ...words);
  };
}

function endingWriting(entry: Entry): Entry {
  return (thread, caller, ...words) => {
    endWriting(thread, words[0] as HeapObject, caller.mode);
    return entry(thread, caller, ...words);
  };
}

const WRAPPERS: Readonly<Record<CallRule, (entry: Entry) => Entry>> = {
  logs: (entry) => within('logging', entry),
  draws: (entry) => within('random', entry),
  waits: waiting,
  submits: submitting,
  executes: executing,
  rejects: rejecting,
  startsWorker: startingWorker,
  fetchesTask: fetchingTask,
  tendsPool: (entry) => within('pool', entry),
  runsTask: runningTask,
  endsWriting: endingWriting,
};

/** Returns `entry` itself for a method that the policy does not list. */
export function keepingQuiet({ owner, name, descriptor }: Method, entry: Entry): Entry {
  const rule = owner.vm.order === 'promised' ? callRuleOf(owner.name, name, descriptor) : undefined;
  return rule === undefined ? entry : WRAPPERS[rule](entry);
}
