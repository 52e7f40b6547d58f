/** `--children`: the JVMs that a program starts are checked, and look to it as they do on `java`. */
import test from 'ava';
import { racecheck, runJdkTool } from '../support/processes.js';
import { readJson, remove, temporaryFolder, workspace, writeFiles } from '../support/workspace.js';

const FAMILY = `import java.util.*;
public class Family {
  static int total;

  static ProcessBuilder jvm(String... words) {
    String java = System.getProperty("java.home") + "/bin/java";
    List<String> line = new ArrayList<>(List.of(java, "-cp", System.getProperty("java.class.path")));
    line.addAll(List.of(words));
    return new ProcessBuilder(line).redirectErrorStream(true);
  }

  static void show(ProcessBuilder builder) throws Exception {
    builder.environment().clear();
    Process child = builder.start();
    System.out.print(new String(child.getInputStream().readAllBytes()));
    System.out.println("status " + child.waitFor());
  }

  public static void main(String[] args) throws Exception {
    String[] rest = Arrays.copyOfRange(args, 1, args.length);
    switch (args[0]) {
      case "race" -> {
        Thread other = new Thread(() -> total++);
        other.start();
        total++;
        other.join();
        System.err.println("raced");
        System.exit(3);
      }
      case "sleep" -> {
        total = 1;
        Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("closing " + total)));
        System.out.println();
        Thread.sleep(600_000);
      }
      case "await" -> show(jvm(rest));
      case "leave" -> jvm(rest).redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
      case "destroy" -> {
        Process child = jvm(rest).start();
        child.getInputStream().read();
        child.toHandle().destroy();
        System.out.print(new String(child.getInputStream().readAllBytes()));
        System.out.println("status " + child.waitFor());
      }
    }
  }
}`;

const built = temporaryFolder();
test.before(async () => {
  writeFiles(built, { 'Family.java': FAMILY });
  await runJdkTool('javac', ['Family.java'], { cwd: built });
});
test.after.always(() => remove(built));

function run(cwd, line, ...options) {
  return racecheck(['run', ...options, '-cp', built, 'Family', ...line.split(' ')], { cwd });
}

test("a grandchild's race is in the status, the one summary, the report and the store", async (t) => {
  const cwd = workspace(t);
  const line = 'await Family await Family race';
  const { status, stdout, stderr } = await run(cwd, line, '--children', '--json', 'out.json');
  t.deepEqual([status, stdout], [66, 'raced\nstatus 3\nstatus 0\n']);
  t.regex(
    stderr,
    /^Data race on Family\.total[^]*Checked 3 JVMs\. The program exited with status 0/,
  );
  t.is(stderr.match(/^racecheck:/gm).length, 1);
  const report = readJson(cwd, 'out.json');
  t.like(report, { exitCode: 0, checked: { jvms: 3 }, findings: [{ variable: 'Family.total' }] });
  t.deepEqual(
    JSON.parse((await racecheck(['report', '--format', 'json'], { cwd })).stdout),
    report,
  );
  t.is((await racecheck(['replay', report.findings[0].id], { cwd })).status, 66);
});

test('a child that outlives its parent counts, under the settings of the parent', async (t) => {
  const cwd = workspace(t, {
    'racecheck.json': '{ "children": true, "suppressions": "races.supp" }',
    'races.supp': 'race:Family.total',
  });
  const { status, stderr } = await run(cwd, 'leave Family race');
  t.is(status, 0);
  t.regex(stderr, /Known: 1 suppressed[^]*Checked 2 JVMs/);
});

test('a sleeping child lives until its parent ends it, and runs its hooks', async (t) => {
  const result = await run(workspace(t), 'destroy Family sleep', '--children');
  t.like(result, { status: 0, stdout: 'closing 1\nstatus 143\n' }, result.stderr);
});

test('a child that cannot be checked runs on java, and the run does not pass', async (t) => {
  const result = await run(workspace(t), 'await -Xnoagent Family race', '--children');
  t.is(result.status, 125);
  t.regex(result.stdout, /raced\nstatus 3\n$/);
  t.regex(result.stderr, /in the child JVM ".*Family race": -Xnoagent is not supported/);
});

test("a child that java cannot launch gets java's answer", async (t) => {
  const result = await run(workspace(t), 'await Absent', '--children');
  t.is(result.status, 0);
  t.regex(result.stdout, /^Error: Could not find or load main class Absent[^]*status 1\n$/);
});

test('without --children, a child JVM is warned of', async (t) => {
  const result = await run(workspace(t), 'await Family race');
  t.like(result, { status: 0, stdout: 'raced\nstatus 3\n' });
  t.regex(
    result.stderr,
    /warning: the program started a JVM, which is not checked; add --children/,
  );
});
