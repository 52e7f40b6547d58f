/** What can be planted: common races, and the correct code that they resemble. */

export interface PlantKind {
  readonly name: string;
  readonly fields: string;
  /** Run once by each unit of work. `isMiddle` holds for one of the units that share the object. */
  readonly use: string;
  /** Run by each unit at another place. */
  readonly look?: string;
}

const READ_WRITE_LOCK = 'final ReadWriteLock lock = new ReentrantReadWriteLock(); int hits;';

function under(lock: string, statement: string): string {
  return `lock.${lock}().lock(); try { ${statement} } finally { lock.${lock}().unlock(); }`;
}

export const RACES: readonly PlantKind[] = [
  { name: 'lost update', fields: 'int count;', use: 'count++;' },
  {
    name: 'lazy initialization',
    fields: 'String name;',
    use: 'if (name == null) name = "unit" + unit;',
  },
  {
    name: 'HashMap as a cache',
    fields: 'final Map<Integer, Integer> cache = new HashMap<>();',
    use: 'if (!cache.containsKey(unit % 8)) cache.put(unit % 8, unit);',
  },
  {
    name: 'shared buffer',
    fields: 'final byte[] scratch = new byte[16];',
    use: 'Arrays.fill(scratch, (byte) unit);',
  },
  {
    name: 'setting changed once',
    fields: 'int limit;',
    use: 'if (isMiddle) limit = unit;',
    look: 'int seen = limit;',
  },
  {
    name: 'getter without the lock',
    fields: 'long total;',
    use: 'synchronized (this) { total += unit; }',
    look: 'long seen = total;',
  },
  {
    name: 'two different locks',
    fields: 'final Object other = new Object(); int size;',
    use: 'synchronized (this) { size++; }',
    look: 'synchronized (other) { size--; }',
  },
  { name: 'write under a read lock', fields: READ_WRITE_LOCK, use: under('readLock', 'hits++;') },
];

/** A report on one of these is false. Their synchronization can also hide the races around them. */
export const DECOYS: readonly PlantKind[] = [
  {
    name: 'one lock',
    fields: 'long total;',
    use: 'synchronized (this) { total += unit; }',
    look: 'synchronized (this) { long seen = total; }',
  },
  {
    name: 'double-checked volatile',
    fields: 'volatile int[] table;',
    use: 'if (table == null) synchronized (this) { if (table == null) table = new int[] {unit}; } int seen = table[0];',
  },
  {
    name: 'concurrent cache',
    fields: 'final Map<Integer, int[]> cache = new ConcurrentHashMap<>();',
    use: 'int seen = cache.computeIfAbsent(unit % 8, key -> new int[] {key})[0];',
  },
  {
    name: 'read-write lock',
    fields: READ_WRITE_LOCK,
    use: `if (isMiddle) { ${under('writeLock', 'hits++;')} }`,
    look: under('readLock', 'int seen = hits;'),
  },
  { name: 'own slot', fields: 'final int[] slots = new int[256];', use: 'slots[unit % 256]++;' },
];
