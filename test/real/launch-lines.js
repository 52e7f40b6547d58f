/** Each function builds a driver in `folder`, and returns the arguments that start it. */
import fs from 'node:fs';
import path from 'node:path';
import { java, ROOT, runJdkTool } from '../support/processes.js';
import { fetchJars } from './central.js';

const DRIVERS = path.join(ROOT, 'test', 'real', 'drivers');
const KOTLIN_COMPILER = 'org.jetbrains.kotlin:kotlin-compiler-embeddable:1.9.24';
const BOOT_LOADER = 'org.springframework.boot:spring-boot-loader:3.3.4';

function classPath(entries) {
  return entries.join(path.delimiter);
}

function compile(driver, jars, classes) {
  const source = path.join(DRIVERS, `${driver}.java`);
  const options = [
    '-proc:none',
    '-parameters',
    '-cp',
    classPath([classes, ...jars]),
    '-sourcepath',
    DRIVERS,
  ];
  return runJdkTool('javac', [...options, '-d', classes, source]);
}

export async function javaDriver(driver, jars, folder) {
  const classes = path.join(folder, 'classes');
  await compile(driver, jars, classes);
  return ['-cp', classPath([classes, ...jars]), driver];
}

export async function compileKotlin(sources, libraries, classes) {
  const compiler = await fetchJars([KOTLIN_COMPILER]);
  const run = await java([
    ...['-XX:TieredStopAtLevel=1', '-cp', classPath(compiler)],
    // This compiler cannot parse the version of a newer JDK.
    '-Djava.version=17',
    'org.jetbrains.kotlin.cli.jvm.K2JVMCompiler',
    ...['-no-stdlib', '-no-reflect', '-jvm-target', '17', '-cp', libraries, '-d', classes],
    ...sources,
  ]);
  if (run.status !== 0) throw new Error(`The Kotlin compiler failed:\n${run.stderr}`);
}

export async function kotlinDriver(driver, jars, folder) {
  const classes = path.join(folder, 'classes');
  await compileKotlin([path.join(DRIVERS, `${driver}.kt`)], classPath(jars), classes);
  return ['-cp', classPath([classes, ...jars]), `${driver}Kt`];
}

/** An executable jar in Spring Boot's layout: its loader at the top, and the libraries nested. */
export async function springBootJar(driver, jars, folder) {
  const content = path.join(folder, 'content');
  const lib = path.join(content, 'BOOT-INF', 'lib');
  fs.mkdirSync(lib, { recursive: true });
  for (const jar of jars) fs.copyFileSync(jar, path.join(lib, path.basename(jar)));
  await compile(driver, jars, path.join(content, 'BOOT-INF', 'classes'));
  const [loader] = await fetchJars([BOOT_LOADER]);
  await runJdkTool('jar', ['-xf', loader, 'org', 'META-INF/services'], { cwd: content });
  const manifest = path.join(folder, 'manifest.txt');
  fs.writeFileSync(
    manifest,
    'Main-Class: org.springframework.boot.loader.launch.JarLauncher\n' +
      `Start-Class: ${driver.replaceAll('/', '.')}\n`,
  );
  const application = path.join(folder, 'application.jar');
  await runJdkTool('jar', ['-c0fm', application, manifest, '-C', content, '.']);
  return ['-jar', application];
}
