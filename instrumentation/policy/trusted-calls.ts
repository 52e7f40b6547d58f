/**
 * Calls in which JDK code that is not checked works on the application's data all the same, as data.
 * `vm/natives/trusted-calls.ts` tells the pipeline what each does.
 */

export type TrustedCall =
  /** It reads, or changes, the position of an iterator, which one thread must keep to itself. */
  | 'readsPosition'
  | 'movesPosition'
  /** It passes a string builder's characters to the code of strings. */
  | 'lendsCharacters'
  /** It stores threads or groups at the start of an array, and returns how many. */
  | 'enumerates'
  /** Other threads replace an array's elements, and have finished when it returns. */
  | 'cumulates'
  /** It returns a new hash table, which is the caller's own. */
  | 'returnsTable';

function methodsOf(className: string, names: string): string[] {
  return names.split(/\s+/).map((name) => `${className}.${name}`);
}

const SKIP_LIST = 'java/util/concurrent/ConcurrentSkipListMap';
const TRANSFER_ITERATOR = 'java/util/concurrent/LinkedTransferQueue$Itr';

const CALLS: Readonly<Record<TrustedCall, readonly string[]>> = {
  readsPosition: [`${SKIP_LIST}$Iter`, `${SKIP_LIST}$SubMap$SubMapIter`, TRANSFER_ITERATOR].map(
    (iterator) => `${iterator}.hasNext`,
  ),
  movesPosition: [
    ...['Key', 'Value', 'Entry'].flatMap((item) => [
      `${SKIP_LIST}$${item}Iterator.next`,
      `${SKIP_LIST}$SubMap$SubMap${item}Iterator.next`,
    ]),
    `${TRANSFER_ITERATOR}.next`,
  ],
  lendsCharacters: [
    'java/lang/StringBuilder.toString',
    ...methodsOf(
      'java/lang/AbstractStringBuilder',
      'getValue getChars substring indexOf lastIndexOf compareTo',
    ),
  ],
  enumerates: ['java/lang/Thread.enumerate', 'java/lang/ThreadGroup.enumerate'],
  cumulates: ['java/util/Arrays.parallelPrefix'],
  returnsTable: ['java/lang/Thread.getAllStackTraces', 'java/util/Currency.getAvailableCurrencies'],
};

const BY_METHOD = new Map(
  Object.entries(CALLS).flatMap(([call, methods]) =>
    methods.map((each) => [each, call as TrustedCall]),
  ),
);

export function trustedCallOf(className: string, methodName: string): TrustedCall | undefined {
  return BY_METHOD.get(`${className}.${methodName}`);
}
