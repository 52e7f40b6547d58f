import test from 'ava';
import { racecheck } from '../support/processes.js';
import { workspace } from '../support/workspace.js';

const LOAD = 'System.load(new java.io.File("libfast.so").getAbsolutePath());';

function run(t, body) {
  const source = `public class Main { static native int fast();
    public static void main(String[] args) { ${body} } }`;
  return racecheck(['run', 'Main.java'], {
    cwd: workspace(t, { 'Main.java': source, 'libfast.so': '' }),
  });
}

test('a program that probes for a JNI library goes on with its fallback, after a warning', async (t) => {
  const probe = `try { fast(); } catch (UnsatisfiedLinkError notLoaded) { ${LOAD} }`;
  const { status, stdout, stderr } = await run(
    t,
    `try { ${probe} } catch (Error e) { System.out.print("slow"); }`,
  );
  t.deepEqual([status, stdout], [0, 'slow']);
  t.regex(stderr, /warning: .*libfast\.so/);
});

const NEEDS = {
  'does not catch the error': LOAD,
  'wraps the error': `try { ${LOAD} } catch (Error e) { throw new RuntimeException(e); }`,
  'gives up': `try { ${LOAD} } catch (Error e) { System.exit(2); }`,
  'swallows every error': `try { ${LOAD} } catch (Error e) {} try { fast(); } catch (Error e) {}`,
  'calls a native with no library': 'fast();',
};

for (const [what, body] of Object.entries(NEEDS)) {
  test(`a program that ${what} ends in 125, with its stack`, async (t) => {
    const { status, stderr } = await run(t, body);
    t.is(status, 125);
    t.regex(stderr, /JNI library[^]*at Main\.main\(Main\.java:2\)/);
  });
}
