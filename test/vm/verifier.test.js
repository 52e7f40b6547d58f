import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { ClassWriter } from '../../dist/vm/classfile/class-writer.js';
import { Tag } from '../../dist/vm/classfile/constant-pool.js';
import {
  assemble,
  JAVA_5,
  MUTANTS_SOURCE,
  mutantsFile,
  PUBLIC_STATIC,
  PUBLIC_SUPER,
} from '../support/bytecode.js';
import { java, racecheck, runJdkTool } from '../support/processes.js';
import { assertRefused } from '../support/refusal.js';
import { outputsOf } from '../support/tiers.js';
import { workspace, writeFiles } from '../support/workspace.js';

const PUBLIC = 0x1;
const JAVA_6 = 50;
const JAVA_11 = 55;
const MAIN = { name: 'main', descriptor: '([Ljava/lang/String;)V' };

/** In a listing, `{a/B}` is a class constant, and `{a/B.name:descriptor}` a field or method. */
function classWith(listing, version, shape = {}) {
  const writer = new ClassWriter('Main', PUBLIC_SUPER);
  const resolved = listing.replace(/\{(.*?)(?:\.(.*?):(.*?))?\}/g, (_, owner, name, type) => {
    const tag = type?.startsWith('(') ? Tag.Method : Tag.Field;
    const index = name
      ? writer.memberConstant(tag, owner, name, type)
      : writer.classConstant(owner);
    return `${index >> 8} ${index & 0xff}`;
  });
  const usual = { flags: PUBLIC_STATIC, name: 'f', descriptor: '(ILjava/lang/String;)V', slots: 4 };
  writer.addMethod({ ...usual, ...shape }, (code) => code.bytes.push(...assemble(resolved)));
  const bytes = writer.toBytes();
  bytes.writeUInt16BE(version, 6);
  return bytes;
}

const CONSTRUCTOR = { flags: PUBLIC, name: '<init>' };
const OBJECT_INIT = 'invokespecial {java/lang/Object.<init>:()V}';

/** Refused in every version. */
const BROKEN = {
  underflow: 'pop return',
  overflow: 'iconst_0 dup dup dup dup return',
  'an int as a reference': 'iload_0 arraylength return',
  'a reference as an int': 'aload_1 iconst_1 iadd return',
  'an unset local': 'iload_2 return',
  'a local out of range': 'iconst_0 istore 9 return',
  'half a long': 'lconst_0 pop return',
  'an overwritten long': 'lconst_0 lstore_2 iconst_0 istore_3 lload_2 return',
  'the wrong return': 'iconst_0 ireturn',
  'no return': 'nop',
  'the wrong array': 'iconst_1 newarray 10 iconst_0 faload return',
  'the wrong receiver': 'aload_1 invokevirtual {java/lang/Thread.start:()V} return',
  'the wrong holder': 'aload_1 getfield {java/io/StreamTokenizer.ttype:I} return',
  'a thrown string': 'aload_1 athrow',
  'an unconstructed object':
    'new {java/lang/Object} invokevirtual {java/lang/Object.hashCode:()I} return',
  'the wrong constructor': `new {java/lang/Thread} ${OBJECT_INIT} return`,
  'a jump into an instruction': 'goto 0 4 sipush 0 0 return',
  'a repeated key':
    'iload_0 lookupswitch 0 0 0 0 0 27 0 0 0 2 0 0 0 1 0 0 0 27 0 0 0 1 0 0 0 27 return',
  'an unknown opcode': '240 return',
  'a cut instruction': 'return sipush 0',
  'a constant of the wrong kind': 'getstatic {java/lang/Object} return',
  'paths that disagree': 'iload_0 ifeq >end iconst_0 end: return',
  'a merged type': `iload_0 ifeq >use new {java/lang/Object} dup ${OBJECT_INIT} astore_1
    use: aload_1 invokevirtual {java/lang/String.length:()I} return`,
  'a return to an int': 'ret 0',
  'a subroutine that spoils a local': 'jsr >sub iload_0 return sub: astore_0 ret 0',
};

/** Sound, but without the stack map that a class needs from Java 7. */
const OLD_STYLE = {
  'a branch': 'iload_0 ifeq >end nop end: return',
  'a local that a subroutine leaves alone': `iconst_0 istore_2 jsr >sub iload_2 pop
    aload_1 astore_2 jsr >sub aload_2 pop return sub: astore_3 ret 3`,
  'a subroutine left by a jump': 'again: jsr >sub return sub: astore_3 iload_0 ifeq >again ret 3',
  'a merge with a common superclass': `aconst_null checkcast {java/lang/Long} iload_0 ifeq >use
    pop aconst_null checkcast {java/lang/Short} use: invokevirtual {java/lang/Number.intValue:()I} return`,
};

test('bytecode gets a VerifyError exactly where java gives one', async (t) => {
  const cases = [JAVA_5, JAVA_6, JAVA_11].flatMap((version) => {
    const expecting =
      (outcome, shape) =>
      ([name, listing]) => {
        return {
          name: `${name} in ${version}`,
          outcome,
          bytes: classWith(listing, version, shape),
        };
      };
    return [
      ...Object.entries(BROKEN).map(expecting('VerifyError')),
      ...Object.entries(OLD_STYLE).map(expecting(version > JAVA_6 ? 'VerifyError' : 'linked')),
      expecting('VerifyError', CONSTRUCTOR)(['no super call', 'return']),
      expecting('linked', CONSTRUCTOR)(['a super call', `aload_0 ${OBJECT_INIT} return`]),
      expecting('linked')([
        'any object as an interface',
        'aload_1 putstatic {Main.task:Ljava/lang/Runnable;} return',
      ]),
      expecting('linked')([
        'an absent class, unused',
        'aconst_null putstatic {Main.gone:LGone;} return',
      ]),
    ];
  });
  const cwd = workspace(t, { cases: mutantsFile(cases.map(({ bytes }) => bytes)) });
  await runJdkTool('javac', ['-d', '.', MUTANTS_SOURCE], { cwd });
  const line = ['Mutants', 'cases'];
  for (const run of [await java(line, { cwd }), await racecheck(['run', ...line], { cwd })]) {
    const outcomes = run.stdout.split('\n').map((text) => text.split(' ')[0]);
    t.deepEqual(
      cases.map(({ name }, index) => `${name}: ${outcomes[index]}`),
      cases.map(({ name, outcome }) => `${name}: ${outcome}`),
    );
  }
});

test('a main class that breaks the rules is refused, unless -noverify is given', async (t) => {
  const cwd = workspace(t, { 'Main.class': classWith('goto >end end: return', JAVA_11, MAIN) });
  const refused = await racecheck(['run', 'Main'], { cwd });
  assertRefused(t, refused, cwd, /VerifyError: .* in 'void Main.main\(.*\)' at offset 0/);
  t.like(await racecheck(['run', '-noverify', 'Main'], { cwd }), { status: 0 });
});

test('subroutines with more paths than can be followed do not hang the verifier', async (t) => {
  const levels = Array.from({ length: 60 }, (_, n) => {
    return `s${n}: astore ${n + 1} jsr >s${n + 1} jsr >s${n + 1} ret ${n + 1}`;
  });
  const listing = `aload_0 arraylength ifeq >end jsr >s0 end: return ${levels.join(' ')} s60: astore 61 ret 61`;
  const cwd = workspace(t, { 'Main.class': classWith(listing, JAVA_5, { ...MAIN, slots: 62 }) });
  t.like(await racecheck(['run', 'Main'], { cwd }), { status: 0 });
});

/** Legal in a class file. Each would end a JavaScript string, comment or name, or means something to an object. */
const AWKWARD_NAMES = [
  "a'+boom()+'",
  'a"+boom()+"',
  'a`+boom()+`',
  '${boom()}',
  'a=boom(),b',
  'a\nboom()',
  'a\u2028boom()',
  'a\\',
  '__proto__',
  'constructor',
  '$',
  '$$0',
  'x$',
  'x',
  '0',
];

test('names and strings in a class file never become code', async (t) => {
  const cwd = workspace(t);
  const main = new ClassWriter('Main', PUBLIC_SUPER);
  const print = (code, type, push) => {
    push(code.field('getstatic', 'java/lang/System', 'out', 'Ljava/io/PrintStream;'));
    code.invoke('invokevirtual', 'java/io/PrintStream', 'println', `(${type})V`);
  };
  for (const name of AWKWARD_NAMES) {
    const owner = `C${name.replace('\u2028', '_')}`;
    const writer = new ClassWriter(owner, PUBLIC_SUPER, [], `*/${name}`);
    for (const field of AWKWARD_NAMES) writer.addField(PUBLIC, field, 'J');
    writer.addMethod({ ...CONSTRUCTOR, descriptor: '()V', slots: 3 }, (code) => {
      code.op('aload_0').invoke('invokespecial', 'java/lang/Object', '<init>', '()V');
      code.op('aload_0').op('lconst_1').field('putfield', owner, name, 'J').op('return');
    });
    writer.addMethod({ flags: PUBLIC, name, descriptor: '()V', slots: 3 }, (code) => {
      print(code, 'I', () =>
        code.string(`*/${name}`).invoke('invokevirtual', 'java/lang/String', 'hashCode', '()I'),
      );
      for (const field of AWKWARD_NAMES)
        print(code, 'J', () => code.op('aload_0').field('getfield', owner, field, 'J'));
      code.op('return');
    });
    writeFiles(cwd, { [`${owner}.class`]: writer.toBytes() });
    main.addMethod({ flags: PUBLIC_STATIC, name, descriptor: '()V', slots: 2 }, (code) => {
      code.type('new', owner).op('dup').invoke('invokespecial', owner, '<init>', '()V');
      code.invoke('invokevirtual', owner, name, '()V').op('return');
    });
  }
  main.addMethod({ ...MAIN, flags: PUBLIC_STATIC, slots: 1 }, (code) => {
    for (const name of [...AWKWARD_NAMES, ...AWKWARD_NAMES, ...AWKWARD_NAMES])
      code.invoke('invokestatic', 'Main', name, '()V');
    code.op('return');
  });
  fs.writeFileSync(path.join(cwd, 'Main.class'), main.toBytes());
  const outputs = await outputsOf(cwd, 'Main');
  t.is(outputs.java.length, 3 * AWKWARD_NAMES.length * (AWKWARD_NAMES.length + 1) + 1);
  t.deepEqual(outputs, { java: outputs.java, interpreter: outputs.java, compiler: outputs.java });
});

test('a class that has lost its superclass is caught, also where the verifier loads no more', async (t) => {
  const unused = Array.from({ length: 40 }, (_, n) => `E${n}`);
  const cwd = workspace(t, {
    'Main.java': `
      class Base { int size = 1; }
      class Derived extends Base {}
      class Early { static int size() { Base base = new Derived(); return base.size; } }
      class LateBase { int size = 1; }
      class LateDerived extends LateBase {}
      class Late { static int size() { LateBase base = new LateDerived(); return base.size; } }
      ${unused.map((name) => `class ${name} extends Error { static { System.out.println("initialized"); } }`).join('\n')}
      class Many { static void f() { try { System.gc(); } catch (${unused.join('|')} e) {} } }
      public class Main {
        public static void main(String[] args) throws Exception {
          try { Class.forName("Early"); } catch (VerifyError e) { System.out.println("early"); }
          try { Early.size(); } catch (VerifyError e) { System.out.println("again"); }
          Many.f();
          try { Late.size(); } catch (VerifyError e) { System.out.println("late"); }
        }
      }`,
  });
  await runJdkTool('javac', ['Main.java'], { cwd });
  for (const name of ['Derived', 'LateDerived']) {
    const writer = new ClassWriter(name, PUBLIC_SUPER);
    writer.addMethod({ ...CONSTRUCTOR, descriptor: '()V', slots: 1 }, (code) => {
      code.op('aload_0').invoke('invokespecial', 'java/lang/Object', '<init>', '()V').op('return');
    });
    writeFiles(cwd, { [`${name}.class`]: writer.toBytes() });
  }
  for (const run of [await java(['Main'], { cwd }), await racecheck(['run', 'Main'], { cwd })])
    t.like(run, { status: 0, stdout: 'early\nagain\nlate\n' }, run.stderr);
});
