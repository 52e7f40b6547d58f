// Bytecode that javac does not write, and classes that have changed since their users were compiled.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { featureVersion } from '../../dist/cli/launch/jdk.js';
import { ClassWriter } from '../../dist/vm/classfile/class-writer.js';
import {
  assemble,
  JAVA_5,
  PUBLIC_INTERFACE,
  PUBLIC_STATIC,
  PUBLIC_SUPER,
} from '../support/bytecode.js';
import { java, JDK, racecheck, ROOT, runJdkTool } from '../support/processes.js';
import { outputsOf, TIERS } from '../support/tiers.js';
import { workspace, writeFiles } from '../support/workspace.js';

/** Folds the top `count` ints into one, so that their order shows. */
const fold = (count) => 'bipush 10 imul iadd '.repeat(count - 1) + 'ireturn';

/** Each takes an int and returns one. */
const METHODS = {
  subroutines: `jsr >twice jsr_w >>twice iload_0 ireturn
    twice: astore_1 jsr >inner iinc 0 1 ret 1
    inner: wide astore 1 4 iload_0 iconst_2 imul istore_0 wide ret 1 4`,
  wideLocals:
    'iload_0 i2l wide lstore 1 4 wide iinc 0 0 128 1 wide lload 1 4 l2i iload_0 iadd ireturn',
  twoWaysIntoALoop: `iconst_0 istore_1 iload_0 iconst_1 iand ifeq >second
    first: iinc 1 3 iinc 0 255 iload_0 iflt >end
    second: iinc 1 5 iinc 0 255 iload_0 iflt >end goto_w >>first
    end: iload_1 ireturn`,
  loopWithValuesOnTheStack: `iconst_1 iconst_2
    head: swap iconst_3 iadd iinc 0 255 iload_0 ifgt >head ${fold(2)}`,
  testAtTheBottom:
    'iconst_0 istore_1 goto >test body: iinc 1 2 iinc 0 255 test: iload_0 ifgt >body iload_1 ireturn',
  storeUnderALoad: `iload_0 iinc 0 1 iload_0 iconst_5 istore_0 iload_0 ${fold(3)}`,
  dupX1: `iload_0 iconst_1 dup_x1 nop ${fold(3)}`,
  dupX2: `iload_0 iconst_1 iconst_2 dup_x2 ${fold(4)}`,
  dup2X1: `iload_0 iconst_1 iconst_2 dup2_x1 ${fold(5)}`,
  dup2X2: `iload_0 iconst_1 iconst_2 iconst_3 dup2_x2 dup2 pop2 ${fold(6)}`,
  dupDoubles: 'iload_0 i2d dconst_1 dup2_x2 dsub dsub d2i ireturn',
};

const DRIVER = `public class Driver {
  public static void main(String[] args) {
    for (int n = 0; n < 40; n++) {
      ${Object.keys(METHODS)
        .map((name) => `System.out.println("${name} " + Odd.${name}(n));`)
        .join('\n')}
    }
  }
}`;

function assertSameEverywhere(t, { java, interpreter, compiler }) {
  t.deepEqual(interpreter, java);
  t.deepEqual(compiler, java);
}

test('subroutines, wide forms, irreducible loops and stack shuffles run as on java', async (t) => {
  const cwd = workspace(t, { 'Driver.java': DRIVER });
  const writer = new ClassWriter('Odd', PUBLIC_SUPER);
  for (const [name, listing] of Object.entries(METHODS)) {
    const shape = { flags: PUBLIC_STATIC, name, descriptor: '(I)I', slots: 300 };
    writer.addMethod(shape, (code) => code.bytes.push(...assemble(listing)));
  }
  const bytes = writer.toBytes();
  bytes.writeUInt16BE(JAVA_5, 6);
  fs.writeFileSync(path.join(cwd, 'Odd.class'), bytes);
  await runJdkTool('javac', ['-cp', '.', 'Driver.java'], { cwd });
  const outputs = await outputsOf(cwd, 'Driver');
  t.is(outputs.java.length, 40 * Object.keys(METHODS).length + 1);
  assertSameEverywhere(t, outputs);
});

test('recursion with the largest frames overflows the stack', async (t) => {
  const cwd = workspace(t, {
    'Driver.java': `public class Driver { public static void main(String[] args) {
    try { Deep.dive(); } catch (StackOverflowError error) { System.out.println("overflow"); } } }`,
  });
  const writer = new ClassWriter('Deep', PUBLIC_SUPER);
  const shape = { flags: PUBLIC_STATIC, name: 'dive', descriptor: '()V', slots: 0xffff };
  writer.addMethod(shape, (code) =>
    code.invoke('invokestatic', 'Deep', 'dive', '()V').op('return'),
  );
  writeFiles(cwd, { 'Deep.class': writer.toBytes() });
  await runJdkTool('javac', ['-cp', '.', 'Driver.java'], { cwd });
  const outputs = await outputsOf(cwd, 'Driver');
  t.is(outputs.java[0], 'overflow');
  assertSameEverywhere(t, outputs);
});

test('a field is found behind 2^50 paths through interfaces', async (t) => {
  const cwd = workspace(t);
  const save = (writer) => writeFiles(cwd, { [`${writer.name}.class`]: writer.toBytes() });
  let level = [];
  for (let depth = 0; depth < 50; depth++) {
    const names = [`Left${depth}`, `Right${depth}`];
    for (const name of names) save(new ClassWriter(name, PUBLIC_INTERFACE, level));
    level = names;
  }
  const base = new ClassWriter('Base', PUBLIC_SUPER);
  base.addField(PUBLIC_STATIC, 'status', 'I');
  const main = new ClassWriter('Main', PUBLIC_SUPER, level, null, 'Base');
  const user = new ClassWriter('User', PUBLIC_SUPER);
  const shape = {
    flags: PUBLIC_STATIC,
    name: 'main',
    descriptor: '([Ljava/lang/String;)V',
    slots: 2,
  };
  user.addMethod(shape, (code) => {
    code.field('getstatic', 'Main', 'status', 'I').op('iconst_3').op('iadd');
    code.invoke('invokestatic', 'java/lang/System', 'exit', '(I)V').op('return');
  });
  [base, main, user].forEach(save);
  const run = await racecheck(['run', '-cp', '.', 'User'], { cwd });
  t.is(run.status, 3, run.stderr);
});

const ASM = '--add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED';
/** Later JDKs have no ASM inside. */
const withAsm = Number(featureVersion(JDK)) <= 21 ? test : test.skip;

withAsm('a dynamic constant follows its bootstrap, and a call site stays failed', async (t) => {
  const cwd = workspace(t);
  const source = path.join(ROOT, 'test/fixtures/java/Bootstraps.java');
  await runJdkTool('javac', [ASM, '-d', '.', source], { cwd });
  const { stdout } = await java([ASM, 'Bootstraps'], { cwd });
  t.is(stdout, `700\n700\n${'failed after 1\n'.repeat(3)}`);
  for (const tier of Object.values(TIERS)) {
    const run = await racecheck(['run', ...tier, ASM, 'Bootstraps'], { cwd });
    t.like(run, { status: 0, stdout }, run.stderr);
  }
});

/** What the user does, what it was compiled against, and what it meets. */
const CHANGES = [
  ['A.gone()', 'class A { static void gone() {} }', 'class A {}'],
  ['B.gone++', 'class B { static int gone; }', 'class B {}'],
  [
    'C.hidden()',
    'class C { static void hidden() {} }',
    'class C { private static void hidden() {} }',
  ],
  ['D.moved()', 'class D { static void moved() {} }', 'class D { void moved() {} }'],
  ['new E()', 'class E {}', 'abstract class E {}'],
  ['F.fixed = 1', 'class F { static int fixed; }', 'class F { static final int fixed = 0; }'],
  ['new G() {}', 'class G {}', 'final class G {}'],
  ['new H() {}', 'interface H {}', 'class H {}'],
  [
    'I.call(new I() {})',
    'interface I { static void call(I i) {} }',
    'interface I { void added(); static void call(I i) { i.added(); } }',
  ],
  ['new J() { void f() {} }', 'class J { void f() {} }', 'class J { final void f() {} }'],
  ['new K()', 'class K {}', ''],
  ['System.out.print(args[0] instanceof L)', 'class L {}', ''],
];

test('linkage errors are those of java, each time', async (t) => {
  const attempts = CHANGES.map(
    ([use]) => `try { ${use}; } catch (LinkageError e) { System.out.print(e.getClass()); }`,
  );
  const user = `public class User { public static void main(String[] unused) { Object[] args = {null};
    for (int round = 0; round < 3; round++) { ${attempts.join('System.out.println();\n')} } } }`;
  const cwd = workspace(t, {
    'User.java': user,
    'Library.java': CHANGES.map(([, before]) => before).join('\n'),
  });
  await runJdkTool('javac', ['User.java', 'Library.java'], { cwd });
  for (const name of ['K', 'L']) fs.rmSync(path.join(cwd, `${name}.class`));
  writeFiles(cwd, { 'Library.java': CHANGES.map(([, , after]) => after).join('\n') });
  await runJdkTool('javac', ['Library.java'], { cwd });
  const outputs = await outputsOf(cwd, 'User');
  t.true(outputs.java.slice(0, CHANGES.length - 1).every((line) => line.endsWith('Error')));
  assertSameEverywhere(t, outputs);
});
