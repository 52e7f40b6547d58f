/**
 * The policy on what orders and what is checked inside the JDK, as data. `mode.ts` says what each
 * role means. JDK code that is not listed is `Role.Library`: it is checked, and it orders.
 *
 * A pattern is a package with its subpackages (`java/time/`), a class with its nested classes
 * (`java/lang/Thread`), or a method (`java/lang/Thread.run`). The most specific pattern wins.
 */
import { Role } from '../events/mode.js';

function inPackage(name: string, members: string): string[] {
  return members
    .trim()
    .split(/\s+/)
    .map((member) => `${name}/${member}`);
}

const CLASS_LOADING = [
  ...inPackage(
    'java/lang',
    'ClassLoader Module ModuleLayer Package NamedPackage WeakPairMap module/',
  ),
  ...inPackage('jdk/internal', 'loader/ module/ jimage/ jrtfs/ perf/'),
  ...inPackage('java/security', 'SecureClassLoader ProtectionDomain'),
  'java/net/URLClassLoader',
  'sun/launcher/',
];

const LINKAGE = [
  ...inPackage('java/lang', 'invoke/ runtime/ Class reflect/Proxy'),
  ...inPackage('jdk/internal/reflect', 'Reflection ReflectionFactory'),
  ...inPackage('sun', 'invoke/ reflect/'),
  ...inPackage('java/io', 'ObjectStreamClass.lookup ObjectStreamClass.getReflector'),
];

/** Thread bookkeeping, and global counters that would order every thread that draws a number. */
const BOOKKEEPING = [
  ...['java/lang/management/', 'sun/management/', 'com/sun/management/'],
  ...inPackage(
    'java/lang',
    'Thread ThreadGroup ThreadLocal.nextHashCode Math.random StrictMath.random',
  ),
  ...inPackage('java/util', 'Random.seedUniquifier SplittableRandom.<init> Timer.serialNumber'),
  ...inPackage(
    'java/util/concurrent',
    'ThreadLocalRandom.localInit Executors$DefaultThreadFactory ThreadPerTaskExecutor.start',
  ),
  ...inPackage(
    'java/lang',
    'ThreadBuilders$BaseThreadFactory.nextThreadName ScopedValue.generateKey',
  ),
  ...inPackage('jdk/internal/misc', 'VM TerminatingThreadLocal ThreadTracker'),
  ...inPackage(
    'jdk/internal/vm',
    'ThreadContainers SharedThreadContainer.onStart SharedThreadContainer.onExit',
  ),
  ...inPackage('java/io', 'FileCleanable ExpiringCache'),
  ...inPackage('java/nio', 'Bits'),
  ...inPackage(
    'jdk/internal/ref',
    'PhantomCleanable.insert PhantomCleanable.remove CleanerImpl$CleanableList Cleaner.add Cleaner.remove',
  ),
  ...inPackage('sun', 'nio/ch/Poller net/ext/ExtendedSocketOptions.getInstance'),
];

/** Process-wide caches of data that never changes. What they allocate is the JDK's own. */
const CACHES = [
  ...inPackage(
    'sun/util',
    'locale/ cldr/ resources/ calendar/ZoneInfoFile calendar/CalendarSystem',
  ),
  ...inPackage('java/util', 'Locale Currency TimeZone.setDefaultZone'),
  ...inPackage('java/time/zone', 'ZoneRulesProvider TzdbZoneRulesProvider'),
  ...inPackage('java/nio/charset', 'Charset.lookup Charset.defaultCharset'),
  ...inPackage('java/security', 'Provider.getService Provider$Service.getImplClass Security'),
  ...inPackage('sun/security', 'jca/ provider/NativePRNG'),
  ...inPackage(
    'java',
    `util/Calendar.setWeekCountData text/DateFormatSymbols.initializeData
     time/zone/ZoneRules.findTransitionArray time/format/DateTimeTextProvider
     math/BigInteger.getRadixConversionCache math/BigDecimal.expandBigIntegerTenPowers
     text/SimpleDateFormat.initialize text/BreakIterator$BreakIteratorCache.<init>`,
  ),
  ...inPackage(
    'java/time',
    `ZoneOffset.ofTotalSeconds temporal/WeekFields.of format/DecimalStyle.of
     format/DateTimeFormatterBuilder$ZoneTextPrinterParser.getDisplayName
     format/DateTimeFormatterBuilder$LocalizedPrinterParser.formatter`,
  ),
  'javax/crypto/JceSecurity.getVerificationResult',
  'sun/security/util/CryptoAlgorithmConstraints',
  'com/sun/beans/introspect/',
];

/** These hand the application new objects of its own, although they stand among the caches. */
const FACTORIES = inPackage(
  'sun/util/locale/provider',
  `CalendarProviderImpl DateFormatProviderImpl NumberFormatProviderImpl BreakIteratorProviderImpl
   CollatorProviderImpl DateFormatSymbolsProviderImpl DecimalFormatSymbolsProviderImpl`,
);

/** Thread-safe by their documentation, and free to race on their own lazily computed fields. */
const THREAD_SAFE = [
  ...inPackage(
    'java/lang',
    `String StringLatin1 StringUTF16 StringCoding StringConcatHelper Integer Long Short Byte
     Character Boolean Float Double Enum StackTraceElement Throwable ThreadLocal
     InheritableThreadLocal ref/ reflect/ constant/ invoke/CallSite invoke/MutableCallSite
     invoke/VolatileCallSite invoke/SwitchPoint Thread.dispatchUncaughtException
     Thread.setUncaughtExceptionHandler Thread.getUncaughtExceptionHandler
     Thread.setDefaultUncaughtExceptionHandler Thread.getDefaultUncaughtExceptionHandler
     Thread.setContextClassLoader Thread.getContextClassLoader ThreadGroup.uncaughtException
     Thread.exit ThreadBuilders$BoundVirtualThread ScopedValue`,
  ),
  ...inPackage('java', 'math/ time/ util/concurrent/ util/logging/ nio/charset/Charset'),
  ...inPackage('java/util', 'ArrayPrefixHelpers UUID ResourceBundle regex/Pattern TimerTask'),
  ...inPackage('java/io', 'File FileDescriptor ObjectStreamClass ObjectStreamField ClassCache'),
  ...inPackage('java/net', 'URI URL InetAddress Inet4Address Inet6Address'),
  ...inPackage('java/nio/channels', 'spi/'),
  ...inPackage(
    'sun/security',
    `x509/ pkcs/PKCS8Key ec/ECPrivateKeyImpl ec/ECPublicKeyImpl rsa/RSAPrivateCrtKeyImpl
     rsa/RSAPublicKeyImpl`,
  ),
  ...inPackage('java/security/cert', 'Certificate X509Certificate'),
  ...inPackage(
    'jdk/internal',
    'ref/ math/ reflect/ icu/ vm/ constant/ lang/stable/ misc/ThreadFlock',
  ),
  ...inPackage('sun', 'nio/fs/ nio/ch/ util/calendar/BaseCalendar security/util/ObjectIdentifier'),
];

/** The way from a bean to its listeners, whose lock orders adding a listener before calling it. */
const BEAN_NOTIFICATIONS = [
  ...inPackage(
    'sun/management',
    `NotificationEmitterSupport MemoryImpl.createNotification Sensor.trigger
     MemoryPoolImpl$PoolSensor MemoryPoolImpl$CollectionSensor`,
  ),
  ...inPackage(
    'com/sun/management/internal',
    'GarbageCollectorExtImpl.addNotificationListener GarbageCollectorExtImpl.createGCNotification',
  ),
];

/** Parts of thread-safe classes that work on the application's data, or that one thread must keep to itself. */
const NOT_THREAD_SAFE = [
  ...['getPrim', 'getObj', 'setPrim', 'setObj'].map(
    (verb) => `java/io/ObjectStreamClass$FieldReflector.${verb}FieldValues`,
  ),
  ...inPackage(
    'java/util/concurrent',
    `ConcurrentHashMap$Traverser ConcurrentHashMap$BaseIterator ConcurrentHashMap$KeyIterator
    ConcurrentHashMap$ValueIterator ConcurrentHashMap$EntryIterator CopyOnWriteArrayList$COWIterator
    ConcurrentLinkedQueue$Itr ConcurrentLinkedDeque$AbstractItr LinkedBlockingQueue$Itr
    LinkedBlockingDeque$AbstractItr PriorityBlockingQueue$Itr DelayQueue$Itr`,
  ),
  'java/util/logging/LogRecord',
  'java/util/Locale$Builder',
  'sun/util/locale/InternalLocaleBuilder',
];

/** These publish with a fence or a plain store, and read with plain loads. */
const FENCED = [
  ...inPackage(
    'java/util/concurrent',
    `ConcurrentSkipListMap ForkJoinPool$WorkQueue.lockedPush ForkJoinPool$WorkQueue.push
     ForkJoinPool$WorkQueue.growArray LinkedTransferQueue`,
  ),
  ...inPackage(
    'java/util/concurrent',
    `SubmissionPublisher$BufferedSubscription.offer
     SubmissionPublisher$BufferedSubscription.growAndOffer
     SubmissionPublisher$BufferedSubscription.retryOffer`,
  ),
  'java/lang/ClassValue',
];

const ON_BEHALF_OF_CALLER = [
  ...inPackage(
    'java/lang',
    `Object System.arraycopy Thread.run Thread.runWith Thread.start0 Thread.startVirtualThread
     Class.newInstance Class.cast reflect/Array
     reflect/Field reflect/Method.invoke reflect/Constructor.newInstance
     reflect/Constructor.newInstanceWithCaller reflect/Proxy.invokeDefault`,
  ),
  ...inPackage(
    'java/lang/invoke',
    `LambdaForm$MH LambdaForm$DMH LambdaForm$BMH LambdaForm$VH LambdaForm$NFI LambdaForm$Holder
     DirectMethodHandle$Holder DelegatingMethodHandle$Holder Invokers$Holder
     DirectMethodHandle.allocateInstance MethodHandleImpl$ArrayAccessor
     MethodHandle.invokeBasic MethodHandle.linkToStatic MethodHandle.linkToVirtual
     MethodHandle.linkToSpecial MethodHandle.linkToInterface MethodHandle.invokeWithArguments
     MethodHandleImpl.guardWithCatch MethodHandleImpl.tryFinally MethodHandleImpl.loop
     VarHandleGuards VarHandleBooleans VarHandleBytes VarHandleChars VarHandleShorts VarHandleInts
     VarHandleLongs VarHandleFloats VarHandleDoubles VarHandleReferences VarHandleByteArrayAsChars
     VarHandleByteArrayAsShorts VarHandleByteArrayAsInts VarHandleByteArrayAsLongs
     VarHandleByteArrayAsFloats VarHandleByteArrayAsDoubles VarHandle.fullFence
     VarHandle.acquireFence VarHandle.releaseFence VarHandle.loadLoadFence VarHandle.storeStoreFence
     MethodHandleProxies$1`,
  ),
  ...inPackage(
    'jdk/internal/reflect',
    `DelegatingMethodAccessorImpl NativeMethodAccessorImpl DelegatingConstructorAccessorImpl
     NativeConstructorAccessorImpl DirectMethodHandleAccessor DirectConstructorHandleAccessor`,
  ),
  ...[
    'Boolean',
    'Byte',
    'Character',
    'Short',
    'Integer',
    'Long',
    'Float',
    'Double',
    'Object',
  ].flatMap((type) =>
    inPackage(
      'jdk/internal/reflect',
      `Unsafe${type}FieldAccessorImpl UnsafeStatic${type}FieldAccessorImpl
       MethodHandle${type}FieldAccessorImpl`,
    ),
  ),
  ...inPackage('jdk/internal', 'misc/Unsafe misc/ScopedMemoryAccess'),
  ...inPackage(
    'jdk/internal/util',
    'ArraysSupport ByteArray ByteArrayLittleEndian DecimalDigits HexDigits',
  ),
  ...inPackage('java', 'util/Arrays util/Objects security/AccessController'),
  'sun/misc/Unsafe',
];

type Rows = readonly (readonly [Role, readonly string[]])[];

const ROWS: Rows = [
  [Role.Housekeeping, [...CLASS_LOADING, ...LINKAGE, ...BOOKKEEPING, ...CACHES]],
  [Role.Console, ['java/lang/System.newPrintStream']],
  [Role.Library, [...FACTORIES, ...NOT_THREAD_SAFE]],
  [Role.Trusted, [...THREAD_SAFE, ...BEAN_NOTIFICATIONS]],
  [Role.Fenced, FENCED],
  [Role.Transparent, ON_BEHALF_OF_CALLER],
];

/** From the second edition on, these classes and methods have these roles instead. */
const SECOND_EDITION_ROWS: Rows = [
  [
    Role.Library,
    [
      'java/lang/Throwable',
      'java/util/concurrent/ArrayBlockingQueue$Itr',
      // The copy of a cached zone is the caller's.
      ...inPackage('sun/util/calendar', 'ZoneInfoFile.getZoneInfo ZoneInfoFile.getCustomTimeZone'),
    ],
  ],
  [Role.Housekeeping, ['sun/util/calendar/ZoneInfo.getLastRule']],
  // A new leaf is linked into a tree bin without the bin's lock, while readers walk it.
  [
    Role.Fenced,
    inPackage(
      'java/util/concurrent',
      'ConcurrentHashMap$TreeBin.putTreeVal ConcurrentHashMap$TreeBin.find ConcurrentHashMap$TreeNode.findTreeNode',
    ),
  ],
  // The handles through which a memory segment is read and written. JDK 17 has the second kind.
  [
    Role.Transparent,
    ['Boolean', 'Byte', 'Char', 'Short', 'Int', 'Long', 'Float', 'Double'].flatMap((type) =>
      inPackage(
        'java/lang/invoke',
        `VarHandleSegmentAs${type}s MemoryAccessVarHandle${type}Helper`,
      ),
    ),
  ],
  // A string builder keeps its characters through these, once one of them is not Latin-1.
  [
    Role.Transparent,
    `getChar putChar charAt putCharSB reverse reverseAllValidSurrogatePairs codePointAt
     codePointAtSB codePointBefore codePointBeforeSB`
      .split(/\s+/)
      .map((method) => `java/lang/StringUTF16.${method}`),
  ],
];

function byPattern(rows: Rows): Map<string, Role> {
  return new Map(rows.flatMap(([role, patterns]) => patterns.map((each) => [each, role] as const)));
}

const ROLES = byPattern(ROWS);
const SECOND_EDITION_ROLES = byPattern(SECOND_EDITION_ROWS);

/** Views that the collections create on first use and cache by a deliberate race. */
const CACHED_VIEWS = new Set(
  'keySet entrySet values navigableKeySet descendingMap descendingMapView entrySetView navigableKeySetView'.split(
    ' ',
  ),
);

/** Other fields that a checked class fills lazily, with a value that any thread would compute. */
const LAZY_FIELDS = new Set([
  ...inPackage('java/text', 'DateFormatSymbols.cachedHashCode DateFormatSymbols.lastZoneIndex'),
  ...inPackage('java/lang', 'StringBuffer.toStringCache'),
  ...inPackage('sun/util/calendar', 'Era.hash ZoneInfo.lastRule'),
  'java/util/TimeZone.zoneId',
]);

function findRoleOfClass(className: string): Role {
  for (let end = className.length; end > 0; end = className.lastIndexOf('$', end - 1)) {
    const role = ROLES.get(className.slice(0, end));
    if (role !== undefined) return role;
  }
  for (let end = className.lastIndexOf('/'); end > 0; end = className.lastIndexOf('/', end - 1)) {
    const role = ROLES.get(className.slice(0, end + 1));
    if (role !== undefined) return role;
  }
  return Role.Library;
}

const CLASS_ROLES = new Map<string, Role>();
const CLASSES_WITH_METHOD_ROWS = new Set(
  [...ROLES.keys()]
    .filter((pattern) => pattern.includes('.'))
    .map((pattern) => pattern.split('.')[0]),
);

function roleOfClass(className: string): Role {
  let role = CLASS_ROLES.get(className);
  if (role === undefined) CLASS_ROLES.set(className, (role = findRoleOfClass(className)));
  return role;
}

export function roleOfJdkMethod(className: string, methodName: string): Role {
  if (methodName === '<clinit>') return Role.Housekeeping;
  const own = CLASSES_WITH_METHOD_ROWS.has(className)
    ? ROLES.get(`${className}.${methodName}`)
    : undefined;
  return own ?? roleOfClass(className);
}

/** Undefined where the first edition's role stands. */
export function roleSinceSecondEdition(className: string, methodName: string): Role | undefined {
  if (methodName === '<clinit>') return undefined;
  return (
    SECOND_EDITION_ROLES.get(`${className}.${methodName}`) ?? SECOND_EDITION_ROLES.get(className)
  );
}

/** Whether plain accesses to a JDK field go unchecked, whoever makes them. */
export function isTrustedJdkField(
  className: string,
  fieldName: string,
  isStatic: boolean,
): boolean {
  if (isStatic || LAZY_FIELDS.has(`${className}.${fieldName}`)) return true;
  return CACHED_VIEWS.has(fieldName) && className.startsWith('java/util/');
}

/** Whether a JDK class's methods are housekeeping, but for a few. */
export function isJdksOwnState(className: string): boolean {
  return roleOfClass(className) === Role.Housekeeping;
}

/**
 * Whether a JDK class's final fields can lead to checked data that only they publish. A string's
 * bytes are never checked, and `java.util.concurrent` publishes by synchronizing.
 */
export function jdkClassFreezes(className: string): boolean {
  if (className === 'java/lang/String' || className.startsWith('java/util/concurrent/'))
    return false;
  return !isJdksOwnState(className);
}
