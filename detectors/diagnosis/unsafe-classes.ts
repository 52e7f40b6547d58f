/** The JDK's classes that are documented as not thread-safe, and what is used in their place. */
import type { Diagnosis } from '../findings.js';
import type { Evidence } from './evidence.js';

const ONE_EACH = 'Give each thread its own';

const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/^java\.util\.(?:Hash|Enum)Map$/, 'Use a ConcurrentHashMap'],
  [/^java\.util\.(?:Linked|Weak|Identity)HashMap$/, 'Wrap it in Collections.synchronizedMap'],
  [/^java\.util\.TreeMap$/, 'Use a ConcurrentSkipListMap'],
  [/^java\.util\.HashSet$/, 'Use ConcurrentHashMap.newKeySet()'],
  [/^java\.util\.(?:LinkedHash|\w*Enum)Set$/, 'Wrap it in Collections.synchronizedSet'],
  [/^java\.util\.TreeSet$/, 'Use a ConcurrentSkipListSet'],
  [/^java\.util\.ArrayList$/, 'Use a CopyOnWriteArrayList or a concurrent queue'],
  [/^java\.util\.(?:LinkedList|ArrayDeque)$/, 'Use a ConcurrentLinkedDeque or a blocking queue'],
  [/^java\.util\.PriorityQueue$/, 'Use a PriorityBlockingQueue'],
  [/^java\.text\.SimpleDateFormat$/, 'Use a DateTimeFormatter, which is immutable'],
  [/^java\.util\.(?:Gregorian)?Calendar$/, 'Use the immutable classes of java.time'],
  [/^java\.util\.regex\.Matcher$/, 'Share the Pattern and make a Matcher for each use'],
  [/^java\.text\.\w+Format$/, ONE_EACH],
  [/^java\.lang\.StringBuilder$/, ONE_EACH],
  [/^java\.util\.(?:BitSet|Formatter|Scanner|StringJoiner|SplittableRandom)$/, ONE_EACH],
  [/^java\.security\.(?:MessageDigest|Signature)\b|^javax\.crypto\.(?:Cipher|Mac)$/, ONE_EACH],
  [
    /^java\.nio\.\w+Buffer\w*$/,
    'Give each thread its own duplicate(), and its own range of the content',
  ],
];

export function unsafeClass({ variable, className, form }: Evidence): Diagnosis | undefined {
  const remedy = REMEDIES.find(([pattern]) => pattern.test(className))?.[1];
  if (form !== 'jdk-object' || remedy === undefined) return undefined;
  const used = variable.endsWith(className)
    ? `one ${className}`
    : `the ${className} in ${variable}`;
  return {
    pattern: 'not-thread-safe',
    cause: `Two threads use ${used}, which is not thread-safe, and at least one of the calls changes it.`,
    fix: `${remedy}, or hold one lock around every use.`,
  };
}
