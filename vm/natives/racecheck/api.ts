/** What the classes in `java/api/` do under racecheck. */
import type { Race } from '../../../instrumentation/events/detector.js';
import { JavaError } from '../../java-error.js';
import type { NativeClass, NativeFunction } from '../native.js';

const DATA_RACE_EXCEPTION = 'racecheck/DataRaceException';

export function dataRaceException({ holder, index, earlier, later }: Race): JavaError {
  const variable = holder.fieldAt(index)?.qualifiedName ?? `${holder.typeName()} at index ${index}`;
  const message = `this ${later.kind} of ${variable} races with a ${earlier.kind} by thread "${earlier.thread.name()}"`;
  return new JavaError(DATA_RACE_EXCEPTION, message);
}

function ending(commits: boolean): NativeFunction {
  return ({ vm, thread }) => {
    if (!vm.pipeline.endTransaction(thread, commits)) {
      throw new JavaError(
        'java/lang/IllegalStateException',
        'this thread has begun no transaction',
      );
    }
  };
}

export const transaction: NativeClass = {
  className: 'racecheck/Transaction',
  methods: {
    'begin()V': ({ vm, thread }) => vm.pipeline.beginTransaction(thread),
    'commit()V': ending(true),
    'abort()V': ending(false),
  },
};
