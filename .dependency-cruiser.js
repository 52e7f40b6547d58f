/** For each folder of the product, the other folders that it may import. */
const ARROWS = {
  cli: ['explorer', 'vm', 'detectors', 'instrumentation', 'reports'],
  explorer: ['vm', 'detectors', 'instrumentation'],
  vm: ['instrumentation'],
  detectors: ['instrumentation'],
  reports: ['detectors'],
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

export default {
  forbidden: [
    ...arrowRules,
    {
      name: 'reports-know-only-the-finding-types',
      severity: 'error',
      from: { path: '^reports/' },
      to: { path: '^detectors/', pathNot: '^detectors/findings\\.ts$' },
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
