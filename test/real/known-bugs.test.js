/** Documented races in released libraries are found there, and not in the release that fixed them. */
import test from 'ava';
import { workspace } from '../support/workspace.js';
import { fetchJars } from './central.js';
import { checkedRun } from './checked-run.js';
import { javaDriver } from './launch-lines.js';

/** The fixed releases keep other races, so each bug says which finding it is. */
const BUGS = [
  {
    name: 'POOL-46',
    broken: { driver: 'PoolClose', jar: 'commons-pool:commons-pool:1.2' },
    fixed: { driver: 'PoolClose', jar: 'commons-pool:commons-pool:1.3' },
    output: 'closed\n',
    variable: /\.BaseObjectPool\.closed$/,
    accessedIn: /\.BaseObjectPool$/,
  },
  {
    name: 'DBCP-369',
    broken: { driver: 'DataSourceRegistry', jar: 'commons-dbcp:commons-dbcp:1.4' },
    fixed: { driver: 'DataSourceRegistry2', jar: 'org.apache.commons:commons-dbcp2:2.0' },
    output: 'closed\n',
    variable: /HashMap$/,
    accessedIn: /\.InstanceKey(Object|DataSource)Factory$/,
  },
  {
    name: 'log4j bug 44032',
    broken: { driver: 'SharedThrowable', jar: 'log4j:log4j:1.2.15' },
    fixed: { driver: 'SharedThrowable', jar: 'log4j:log4j:1.2.16' },
    output: 'java.lang.IllegalStateException: out of tea\n',
    variable: /\.ThrowableInformation\.rep$/,
    accessedIn: /\.ThrowableInformation$/,
  },
];

/** log4j 1.2.15 depends on these, which Maven Central does not have and the driver does not need. */
const UNPUBLISHED = ['javax.jms:jms', 'com.sun.jdmk:jmxtools', 'com.sun.jmx:jmxri'];

function isBug({ variable, accessedIn }, finding) {
  if (finding.kind !== 'data-race' || !variable.test(finding.variable)) return false;
  return finding.accesses.every(({ stack }) => stack.some((frame) => accessedIn.test(frame.class)));
}

async function showsBug(t, bug, { driver, jar }) {
  const folder = workspace(t);
  const launchLine = await javaDriver(driver, await fetchJars([jar], UNPUBLISHED), folder);
  const { stdout, stderr, report } = await checkedRun(launchLine, folder);
  t.is(stdout, bug.output, stderr);
  t.like(report, { outcome: 'exited', exitCode: 0 });
  return report.findings.some((finding) => isBug(bug, finding));
}

for (const bug of BUGS) {
  test.serial(`${bug.name} is found in ${bug.broken.jar}`, async (t) => {
    t.true(await showsBug(t, bug, bug.broken));
  });

  test.serial(`${bug.name} is gone from ${bug.fixed.jar}`, async (t) => {
    t.false(await showsBug(t, bug, bug.fixed));
  });
}
