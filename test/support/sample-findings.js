/** Findings of every shape. `test/fixtures/store-schema-1.sql` holds these same values. */

function own(method, line) {
  return { class: 'shop.Cart', method, file: 'Cart.java', line, jdk: false };
}

function jdk(className, method, line) {
  return { class: className, method, file: `${className.split('.').at(-1)}.java`, line, jdk: true };
}

const MAIN = { thread: 'main', startedBy: null, startedAt: [] };
const WORKER = { thread: 'worker-1', startedBy: 'main', startedAt: [own('main', 40)] };

function pair(writeStack, readStack) {
  return [
    { kind: 'write', ...WORKER, locks: [], stack: writeStack },
    { kind: 'read', ...MAIN, locks: ['shop.Cart@3', 'java.lang.Object@1'], stack: readStack },
  ];
}

export const FIELD_RACE = {
  id: '9f2c41ab',
  kind: 'data-race',
  variable: 'shop.Cart.total',
  detectors: ['fasttrack'],
  accesses: pair([own('add', 12), jdk('java.lang.Thread', 'run', 840)], [own('total', 20)]),
  furtherAccesses: [],
  count: 1,
};

export const GROWN_FIELD_RACE = {
  ...FIELD_RACE,
  furtherAccesses: [pair([own('clear', 16)], [own('total', 20)])],
  count: 7,
  diagnosis: { pattern: 'lock-on-one-side', cause: 'The write holds no lock.', fix: 'Take it.' },
};

export const ARRAY_RACE = {
  ...FIELD_RACE,
  id: '00c0ffee',
  variable: 'int[]',
  explanation: 'No lock guards both.',
  accesses: pair([own('fill', 25)], [{ ...own('peek', null), file: null }]),
  index: 0,
  allocatedAt: [own('<init>', 7)],
};

export const MAP_RACE = {
  ...FIELD_RACE,
  id: '5eed0001',
  variable: 'java.util.HashMap',
  accesses: pair(
    [jdk('java.util.HashMap', 'putVal', 627), jdk('java.util.HashMap', 'put', 610), own('tag', 30)],
    [jdk('java.util.HashMap', 'size', 536), { ...own('tags', 33), jar: '/srv/shop/shop.jar' }],
  ).map((access) => ({ ...access, lastSynchronization: 'began' })),
  publishedBy: '0b5e55ed',
  allocatedAt: [],
};

export const DEADLOCK = {
  id: 'dead10cc',
  kind: 'deadlock',
  threads: [
    {
      ...MAIN,
      daemon: false,
      holds: ['shop.Cart@3'],
      waitsFor: { kind: 'monitor', target: 'shop.Stock@4', heldBy: 'worker-1' },
      stack: [own('pay', 50)],
    },
    {
      ...WORKER,
      daemon: true,
      holds: ['shop.Stock@4'],
      waitsFor: { kind: 'park', target: null, heldBy: null },
      stack: [jdk('jdk.internal.misc.Unsafe', 'park', null), own('restock', 60)],
    },
  ],
};

export const ALL_FINDINGS = [GROWN_FIELD_RACE, ARRAY_RACE, MAP_RACE, DEADLOCK];

export const POTENTIAL_RACE = {
  ...FIELD_RACE,
  id: '0ddba11d',
  kind: 'potential-race',
  variable: 'shop.Cart.owner',
  detectors: ['hybrid'],
  accesses: FIELD_RACE.accesses.map((access) => ({
    ...access,
    bytecode: { method: 'shop.Cart.add(int)', lines: ['0: aload_0', '1: getfield'], marked: 1 },
  })),
};

export const ALL_JUDGED = [
  { finding: GROWN_FIELD_RACE, standing: { status: 'new' } },
  { finding: ARRAY_RACE, standing: { status: 'baselined' } },
  { finding: MAP_RACE, standing: { status: 'suppressed', suppressedBy: 'race:HashMap' } },
  { finding: DEADLOCK, standing: { status: 'new' } },
  { finding: POTENTIAL_RACE, standing: { status: 'new' } },
];

export const LEFTOVERS = {
  fixed: [{ id: 'f1f1f1f1', kind: 'data-race', subject: 'shop.Stock.count' }],
  unusedSuppressions: [{ rule: 'race:Till', file: 'races.supp', line: 2 }],
};

export const NO_LEFTOVERS = { fixed: [], unusedSuppressions: [] };

export const STARTED_AT = '2025-03-01T09:30:00.000Z';

export function asNew(finding) {
  return { finding, standing: { status: 'new' } };
}

export function reportOf(findings, changes) {
  return {
    number: 3,
    startedAt: STARTED_AT,
    settings: { ...SETTINGS, seed: 7 },
    judged: findings.map(asNew),
    leftovers: NO_LEFTOVERS,
    ending: { outcome: 'exited', exitCode: 0 },
    counts: undefined,
    ...changes,
  };
}

export const SETTINGS = {
  racecheckVersion: '0.1.0',
  arguments: ['run', '--seed', '4294967295', 'shop.jar'],
  repeatArguments: ['run', '--seed', '4294967295', 'shop.jar'],
  workingDirectory: '/srv/shop',
  target: 'shop.jar',
  jdkHome: '/opt/jdk-17',
  seed: 4294967295,
  detectors: ['fasttrack'],
  failOn: ['data-race', 'deadlock', 'failure'],
  baseline: null,
  classPath: ['/srv/shop'],
  sourcePath: [],
};
