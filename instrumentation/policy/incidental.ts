/**
 * The policy on incidental synchronization, as data. A thread learns nothing from a call that tells
 * it nothing. Such a call is quiet: it still releases, and inside it everything orders as usual, but
 * what it acquired does not order the caller's later accesses. In doubt a call is left out of here.
 */

/** `promised` counts the edges that a program can depend on, and `exact` every edge of the schedule. */
export const ORDERS = ['promised', 'exact'] as const;
export type Order = (typeof ORDERS)[number];

const CONCURRENT = 'java/util/concurrent';
const LOCKS = `${CONCURRENT}/locks`;

function methodsOf(className: string, names: string): string[] {
  return names.split(/\s+/).map((name) => `${className}.${name}`);
}

/**
 * These run no checked code, and release only where they acquire, so their acquires can just be
 * dropped: see `Role.Quiet`. A reader is given its edge from the writers by `endsWriting`.
 */
const QUIET_METHODS = new Set([
  'java/util/Random.next',
  `${CONCURRENT}/CountDownLatch.countDown`,
  `${CONCURRENT}/Semaphore.release`,
  `${LOCKS}/ReentrantLock.unlock`,
  `${LOCKS}/ReentrantReadWriteLock$WriteLock.unlock`,
  ...methodsOf(`${LOCKS}/ReentrantReadWriteLock$ReadLock`, 'lock lockInterruptibly tryLock unlock'),
  ...methodsOf(
    `${LOCKS}/StampedLock`,
    'readLock tryReadLock readLockInterruptibly unlockRead unstampedUnlockRead unlockWrite unstampedUnlockWrite',
  ),
  ...[
    'LongAdder.add',
    'DoubleAdder.add',
    'LongAccumulator.accumulate',
    'DoubleAccumulator.accumulate',
  ].map((method) => `${CONCURRENT}/atomic/${method}`),
]);

export function isQuietMethod(className: string, methodName: string): boolean {
  return QUIET_METHODS.has(`${className}.${methodName}`);
}

/** Not the atomic references: a function that updates one reads what the old value leads to. */
const ATOMIC_NUMBER =
  /^java\/util\/concurrent\/atomic\/Atomic(?:Boolean|(?:Integer|Long)(?:Array|FieldUpdater)?)$/;
const UPDATE = /^(?:getAnd[A-Z]\w+|\w+AndGet|compareAndSet)$/;

/** Whether a call of the method is quiet where its result is dropped. */
export function isQuietIfDropped(className: string, methodName: string): boolean {
  return ATOMIC_NUMBER.test(className) && UPDATE.test(methodName);
}

/** What a call is to the rule: see `vm/ordering/quiet-calls.ts`. */
export type CallRule =
  | 'logs'
  | 'draws'
  /** It may block until another thread has acted, so even a logging call learns from it. */
  | 'waits'
  /** Hands its first argument to a pool. */
  | 'submits'
  /** The same on the pool's queue, of whatever class that is. */
  | 'executes'
  | 'rejects'
  | 'startsWorker'
  /** Returns a worker's next task. */
  | 'fetchesTask'
  | 'tendsPool'
  | 'runsTask'
  | 'endsWriting';

const LOG4J = 'org/apache/logging/log4j';
const BLOCKING_QUEUES = ['ArrayBlockingQueue', 'LinkedBlockingQueue', 'SynchronousQueue'];

/** As `class.method`, with a descriptor where only one overload is meant. */
const CALLS: Readonly<Record<CallRule, readonly string[]>> = {
  // Where each library's calls come together, once the program's suppliers have run.
  logs: [
    'java/util/logging/Logger.log(Ljava/util/logging/LogRecord;)V',
    'java/util/logging/Logger.doLog',
    'java/util/logging/LogRecord.<init>',
    'org/jboss/logmanager/Logger.logRaw',
    ...methodsOf('ch/qos/logback/classic/Logger', 'buildLoggingEventAndAppend callAppenders log'),
    ...methodsOf('org/apache/log4j/Category', 'forcedLog callAppenders'),
    ...methodsOf(`${LOG4J}/spi/AbstractLogger`, 'logMessage logMessageSafely'),
    `${LOG4J}/internal/DefaultLogBuilder.log`,
    'org/slf4j/impl/SimpleLogger.log',
    'org/slf4j/simple/SimpleLogger.handleNormalizedLoggingCall',
  ],
  draws: ['java/util/Random.nextGaussian', 'java/security/SecureRandom.nextBytes'],
  waits: [
    'java/lang/Object.wait',
    ...BLOCKING_QUEUES.flatMap((queue) => methodsOf(`${CONCURRENT}/${queue}`, 'put take')),
    ...methodsOf(`${CONCURRENT}/LinkedBlockingDeque`, 'putFirst putLast takeFirst takeLast'),
    ...methodsOf(`${CONCURRENT}/CompletableFuture`, 'get join'),
    ...methodsOf(`${CONCURRENT}/Semaphore`, 'acquire acquireUninterruptibly'),
    ...methodsOf(`${CONCURRENT}/Phaser`, 'arriveAndAwaitAdvance awaitAdvance'),
    ...['CountDownLatch.await', 'CyclicBarrier.await', 'FutureTask.get', 'Exchanger.exchange'].map(
      (method) => `${CONCURRENT}/${method}`,
    ),
    ...methodsOf(
      `${LOCKS}/AbstractQueuedSynchronizer$ConditionObject`,
      'await awaitNanos awaitUninterruptibly',
    ),
    // Log4j runs the program's suppliers inside its call.
    ...methodsOf(`${LOG4J}/util/LambdaUtil`, 'get getAll getMessage'),
  ],
  submits: [
    ...methodsOf(`${CONCURRENT}/ScheduledThreadPoolExecutor`, 'delayedExecute reExecutePeriodic'),
    ...methodsOf(`${CONCURRENT}/ForkJoinPool$WorkQueue`, 'push lockedPush'),
  ],
  executes: [`${CONCURRENT}/ThreadPoolExecutor.execute`],
  rejects: [`${CONCURRENT}/ThreadPoolExecutor.reject`],
  startsWorker: [`${CONCURRENT}/ThreadPoolExecutor.runWorker`],
  fetchesTask: [`${CONCURRENT}/ThreadPoolExecutor.getTask`],
  tendsPool: methodsOf(`${CONCURRENT}/ForkJoinPool`, 'runWorker externalPush poolSubmit'),
  runsTask: [`${CONCURRENT}/ForkJoinTask.doExec`],
  endsWriting: [
    `${LOCKS}/ReentrantReadWriteLock$Sync.tryRelease`,
    ...methodsOf(
      `${LOCKS}/StampedLock`,
      'releaseWrite tryConvertToReadLock tryConvertToOptimisticRead',
    ),
  ],
};

const RULES = new Map(
  Object.entries(CALLS).flatMap(([rule, methods]) =>
    methods.map((each) => [each, rule as CallRule]),
  ),
);

export function callRuleOf(
  className: string,
  name: string,
  descriptor: string,
): CallRule | undefined {
  const key = `${className}.${name}`;
  return RULES.get(key) ?? RULES.get(key + descriptor);
}
