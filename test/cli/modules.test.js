/** The module path, as a user and as Surefire use it. */
import test from 'ava';
import fs from 'node:fs';
import { java, racecheck, runJdkTool } from '../support/processes.js';
import { remove, temporaryFolder, writeFiles } from '../support/workspace.js';

const cwd = temporaryFolder();
const MAIN = `public static void main(String[] args) throws Exception {
  Module own = java.lang.invoke.MethodHandles.lookup().lookupClass().getModule();
  System.out.println(own.getName() + " " + own.canRead(ClassLoader.getSystemClassLoader().getUnnamedModule()));
  System.out.println(java.util.ServiceLoader.load(Runnable.class).stream().count() + " " + args.length);
  System.out.println(System.getProperty("jdk.module.main") + " [" + System.getProperty("java.class.path") + "]");
}`;

test.before(async () => {
  writeFiles(cwd, {
    'src/shop/module-info.java': 'module shop { uses Runnable; provides Runnable with shop.Main; }',
    'src/shop/shop/Main.java': `package shop; public class Main implements Runnable { public void run() {} ${MAIN} }`,
    'src/shop/shop/Patch.java': `package shop; public class Patch { ${MAIN} }`,
  });
  await runJdkTool('javac', '-d mods --module-source-path src -m shop'.split(' '), { cwd });
  fs.mkdirSync(`${cwd}/patch/shop`, { recursive: true });
  fs.renameSync(`${cwd}/mods/shop/shop/Patch.class`, `${cwd}/patch/shop/Patch.class`);
});
test.after.always(() => remove(cwd));

for (const line of [
  '-p mods -m shop/shop.Main -one two',
  '--module-path=mods --patch-module shop=patch --add-reads shop=ALL-UNNAMED --module=shop/shop.Patch -x',
]) {
  test(`as java does: ${line}`, async (t) => {
    const expected = await java(line.split(' '), { cwd });
    const run = await racecheck(['run', '-javaagent:absent.jar', ...line.split(' ')], { cwd });
    t.is(expected.status, 0);
    t.like(run, { status: 0, stdout: expected.stdout });
    t.regex(run.stderr, /warning: -javaagent:absent\.jar is skipped/);
  });
}

test('a module that is not there is refused', async (t) => {
  const run = await racecheck('run -p mods -m till/till.Main'.split(' '), { cwd });
  t.is(run.status, 125);
  t.regex(run.stderr, /the module system did not start/);
});
