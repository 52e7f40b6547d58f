/** Fray needs JDK 25, of which it makes an instrumented copy. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { jdkTool } from '../../cli/launch/jdk.js';
import { fetchJars } from '../workloads.js';

export const VERSION = '0.9.2';
const MODULES = 'java.base,java.instrument,java.logging,java.rmi,jdk.management,jdk.unsupported';
const OPENED =
  'java.io java.lang java.lang.reflect java.util java.util.concurrent java.util.concurrent.atomic sun.nio.ch';

export function fray(artifact: string): Promise<string[]> {
  const group = artifact.includes('instrumentation') ? '.instrumentation' : '';
  return fetchJars([`org.pastalab.fray${group}:fray-${artifact}:${VERSION}`]);
}

async function linkJdk(jdk: string, output: string): Promise<void> {
  const jars = await fray('instrumentation-jdk');
  const all = jars.join(path.delimiter);
  execFileSync(jdkTool(jdk, 'jlink'), [
    `-J-javaagent:${jars.find((jar) => jar.includes('instrumentation-jdk'))}`,
    ...[`-J--module-path=${all}`, `-J--class-path=${all}`],
    '-J--add-modules=org.pastalab.fray.instrumentation.jdk',
    ...[`--output=${output}`, `--add-modules=${MODULES}`, '--fray-instrumentation'],
  ]);
  // Fray's JUnit extension skips every test unless the JDK says that it is the instrumented one.
  fs.appendFileSync(path.join(output, 'release'), 'IMPLEMENTOR=Fray\n');
}

/** The command line of a JVM under Fray, up to its class path. */
export async function installFray(jdk: string, folder: string): Promise<string[]> {
  await linkJdk(jdk, path.join(folder, 'jdk'));
  execFileSync(jdkTool(jdk, 'jar'), ['xf', ...(await fray('jvmti-linux-x8664'))], { cwd: folder });
  return [
    ...[jdkTool(path.join(folder, 'jdk'), 'java'), '-ea'],
    `-agentpath:${path.join(folder, 'libjvmti.so')}`,
    `-javaagent:${(await fray('instrumentation-agent'))[0]}`,
    ...OPENED.split(' ').map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
  ];
}
