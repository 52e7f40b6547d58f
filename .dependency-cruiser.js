/** For each folder of the product, the other folders that it may import. */
const ARROWS = {
  cli: ['explorer', 'vm', 'detectors', 'instrumentation', 'reports'],
  explorer: ['vm', 'detectors', 'instrumentation'],
  vm: ['instrumentation'],
  detectors: ['instrumentation'],
  reports: ['detectors', 'instrumentation'],
  instrumentation: [],
};

const arrowRules = Object.entries(ARROWS).map(([folder, allowed]) => ({
  name: `${folder}-follows-the-arrows`,
  severity: 'error',
  from: { path: `^${folder}/` },
  to: {
    path: '/',
    pathNot: `^(${[folder, ...allowed, 'node_modules'].join('|')})/`,
    dependencyTypes: ['local'],
  },
}));

/** The rooms of `instrumentation/`, from the ground up. Each may import only those before it. */
const ROOMS = ['events/', 'policy/', 'shadow/', 'filters/', 'memory-model/', 'pipeline', 'trace/'];

const roomRules = ROOMS.slice(0, -1).map((room, level) => ({
  name: `${room.replace('/', '')}-imports-no-higher-room`,
  severity: 'error',
  from: { path: `^instrumentation/${room}` },
  to: { path: `^instrumentation/(${ROOMS.slice(level + 1).join('|')})` },
}));

export default {
  forbidden: [
    ...arrowRules,
    ...roomRules,
    {
      name: 'shadow-knows-no-policy',
      severity: 'error',
      from: { path: '^instrumentation/shadow/' },
      to: { path: '^instrumentation/policy/' },
    },
    {
      name: 'reports-know-only-the-finding-types',
      severity: 'error',
      from: { path: '^reports/' },
      to: { path: '^detectors/', pathNot: '^detectors/findings\\.ts$' },
    },
    {
      name: 'reports-take-only-the-jar-reader',
      severity: 'error',
      from: { path: '^reports/' },
      to: { path: '^instrumentation/', pathNot: '^instrumentation/read-jar\\.ts$' },
    },
    {
      name: 'no-run-time-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
  ],
  options: {
    exclude: '^(node_modules|dist|build|test)/',
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
