import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgumentFile } from '../../dist/cli/options/argument-file.js';
import { expandClassPath } from '../../dist/cli/launch/class-path.js';
import { exitStatusOf } from '../../dist/cli/exit-status.js';
import { findJdk } from '../../dist/cli/launch/jdk.js';
import { splitLaunchLine } from '../../dist/cli/options/launch-line.js';
import { declarationsIn } from '../../dist/cli/launch/main-class.js';
import { DEADLOCK, FIELD_RACE } from '../support/sample-findings.js';
import { workspace } from '../support/workspace.js';

const split = (line) => splitLaunchLine(line.split(' '), ['--seed']);

test('everything after the target belongs to the program', (t) => {
  const line = split('--seed 3 -cp lib --stats Main --seed 4 -Dx=y @file --');
  t.deepEqual(line.ownOptions, ['--seed', '3', '--stats']);
  t.is(line.target, 'Main');
  t.deepEqual(line.programArguments, ['--seed', '4', '-Dx=y', '@file', '--']);
});

test('each spelling of the class path works, and the last wins', (t) => {
  for (const spelling of ['-cp a=b', '-classpath a=b', '--class-path a=b', '--class-path=a=b']) {
    t.is(split(`-cp first ${spelling} Main`).java.classPath, 'a=b');
  }
});

test('assertion switches keep their order, in their short spelling', (t) => {
  const { java } = split('-enableassertions:shop... -da:shop.Cart -enablesystemassertions -ea A');
  t.deepEqual(java.assertionSwitches, ['-ea:shop...', '-da:shop.Cart', '-esa', '-ea']);
});

test("HotSpot's tuning flags are accepted", (t) => {
  const line = split('-Xms1g -XX:+UseG1GC -XX:MaxMetaspaceSize=1g -server -Xshare:off Main');
  t.deepEqual(line.ownOptions, []);
  t.is(line.target, 'Main');
});

test('an argument file may hold options, the target and its first arguments', (t) => {
  const folder = workspace(t, { args: '--seed 5\n-cp "my lib"\nMain @one' });
  const line = splitLaunchLine([`@${path.join(folder, 'args')}`, 'two'], ['--seed']);
  t.like(line, { target: 'Main', java: { classPath: 'my lib' } });
  t.deepEqual(line.ownOptions, ['--seed', '5']);
  t.deepEqual(line.programArguments, ['@one', 'two']);
  t.is(split('-cp @@lib Main').java.classPath, '@lib');
});

test('an argument file has comments, quotes, escapes and continued lines', (t) => {
  const text = [
    '\ufeff# a comment',
    String.raw`-Da="x y"z 'it"s #1' "" C:\dir "tab\there\\" # another`,
    '"one:\\',
    '    two" "left open',
    'last',
  ].join('\r\n');
  const expected = ['-Da=x yz', 'it"s #1', '', 'C:\\dir', 'tab\there\\', 'one:two', 'left open'];
  t.deepEqual(parseArgumentFile(text), [...expected, 'last']);
});

test('a wildcard stands for the jars of its folder, in order', (t) => {
  const folder = workspace(t, { 'b.jar': '', 'a.JAR': '', 'c.zip': '', 'deeper/d.jar': '' });
  const entries = ['classes', path.join(folder, '*'), '', path.join(folder, 'absent', '*')];
  const jars = ['a.JAR', 'b.jar'].map((name) => path.join(folder, name));
  t.deepEqual(expandClassPath(entries.join(path.delimiter)), ['classes', ...jars, '.']);
});

test("a source file's package and first class are found among comments and literals", (t) => {
  const cases = {
    'class First {} public class Second {}': 'First',
    '/* class No */ // class No\npackage a . b;import a.record.X;final class É$1 {}': 'a.b.É$1',
    '@Uses(value = String.class , note = "class No \\" class No") enum Kind {}': 'Kind',
    '@Note(c = \'"\', t = """\n class No "" """) record Point(int x) {}': 'Point',
    'cl\\u0061ss Escaped {}': 'Escaped',
    'package nothing;': 'nothing',
  };
  for (const [source, name] of Object.entries(cases))
    t.is(Object.values(declarationsIn(source)).filter(Boolean).join('.'), name, source);
});

test("java's variables come before the command line, and an option that we lack is skipped", (t) => {
  const { java } = splitLaunchLine(['-Dc=typed', 'app.jar'], [], {
    JAVA_TOOL_OPTIONS: '-Da=#fff -Db=tool -Dc=tool -agentlib:jdwp -Xmx1m',
    JDK_JAVA_OPTIONS: '"-Db=two words" --add-modules jdk.net --novel',
  });
  t.deepEqual(Object.fromEntries(java.properties), { a: '#fff', b: 'two words', c: 'typed' });
  t.like(java, { maxHeapBytes: 2 ** 20, addModules: ['jdk.net'] });
  t.regex(java.skipped.join('\n'), /^-agentlib:jdwp in JAVA_TOOL.*\n--novel in JDK_JAVA.*$/);
});

test('the JDK comes from --jdk, then JAVA_HOME, then the java on PATH', (t) => {
  const files = ['one/lib/modules', 'two/Contents/Home/lib/modules', 'three/lib/modules'];
  files.push('three/bin/java', 'shims/java', 'links/.keep');
  const folder = workspace(t, Object.fromEntries(files.map((file) => [file, ''])));
  const at = (name) => path.join(folder, name);
  fs.symlinkSync(at('three/bin/java'), at('links/java'));
  const PATH = [at('absent'), at('shims'), at('links')].join(path.delimiter);
  t.is(findJdk(at('one'), { JAVA_HOME: at('two'), PATH }), at('one'));
  t.is(findJdk(undefined, { JAVA_HOME: at('two'), PATH }), at('two/Contents/Home'));
  t.is(findJdk(undefined, { JAVA_HOME: '', PATH }), at('three'));
});

test('the first rule of the exit statuses that applies wins', (t) => {
  const exited = { outcome: 'exited', exitCode: 3 };
  const gate = ['data-race', 'deadlock'];
  t.is(exitStatusOf({ outcome: 'error' }, [FIELD_RACE], gate), 125);
  t.is(exitStatusOf({ outcome: 'timeout' }, [FIELD_RACE], gate), 66);
  t.is(exitStatusOf({ outcome: 'timeout' }, [], gate), 124);
  t.is(exitStatusOf({ outcome: 'interrupted', signal: 'SIGINT' }, [], gate), 130);
  t.is(exitStatusOf({ outcome: 'interrupted', signal: 'SIGTERM' }, [], gate), 143);
  t.is(exitStatusOf(exited, [FIELD_RACE], gate), 66);
  t.is(exitStatusOf(exited, [FIELD_RACE], ['deadlock']), 3);
  t.is(exitStatusOf({ outcome: 'deadlock' }, [DEADLOCK], []), 1);
});
