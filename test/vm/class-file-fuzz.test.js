// Damaged class files, with `java` as the judge. FUZZ_RUNS and FUZZ_SEED ask for other ones.
import test from 'ava';
import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { readCode } from '../../dist/vm/classfile/attributes.js';
import { parseClassFile } from '../../dist/vm/classfile/class-file.js';
import { JAVA_5, mutantsFile, MUTANTS_SOURCE } from '../support/bytecode.js';
import { damaged, FUZZING } from '../support/fuzzing.js';
import { java, racecheck, ROOT, runJdkTool } from '../support/processes.js';
import { workspace } from '../support/workspace.js';

const SPECIMEN = path.join(ROOT, 'test', 'fixtures', 'java', 'Specimen.java');

function codeOffsets(bytes) {
  return parseClassFile(bytes).methods.flatMap((method) => {
    const code = readCode(method).bytes;
    return [...code.keys()].map((pc) => code.byteOffset - bytes.byteOffset + pc);
  });
}

test('a damaged class gets a linkage error, and none that java accepts does', async (t) => {
  const source = fs.readFileSync(SPECIMEN, 'utf8');
  const oldSource = source.replace(/.*\/\/ Java 8/, '').replaceAll('Specimen', 'Old');
  const cwd = workspace(t, { 'Specimen.java': source, 'Old.java': oldSource });
  const sources = [MUTANTS_SOURCE, 'Specimen.java', 'Old.java'];
  await runJdkTool(
    'javac',
    ['-g', '-XDstringConcat=inline', '-source', '8', '-target', '8', '-d', '.', ...sources],
    { cwd },
  );
  const [modern, old] = ['Specimen', 'Old'].map((name) =>
    fs.readFileSync(path.join(cwd, `${name}.class`)),
  );
  old.writeUInt16BE(JAVA_5, 6);
  const mutants = [modern, old].flatMap((bytes) => [
    bytes,
    ...fc.sample(damaged(bytes), FUZZING),
    ...fc.sample(damaged(bytes, codeOffsets(bytes)), FUZZING),
  ]);
  fs.writeFileSync(path.join(cwd, 'mutants'), mutantsFile(mutants));

  const expected = (await java(['Mutants', 'mutants'], { cwd })).stdout.split('\n');
  const run = await racecheck(['run', '--compile-threshold', '3', 'Mutants', 'mutants', 'run'], {
    cwd,
  });
  t.is(run.status, 0, run.stderr);
  const outcomes = run.stdout.split('\n').map((ours, index) => ({ ours, java: expected[index] }));
  t.is(outcomes.length, mutants.length + 1);
  t.deepEqual(
    outcomes.filter(({ ours, java }) => java === 'linked' && ours !== 'linked'),
    [],
  );
  const unverifiable = outcomes.filter(({ java }) => java.startsWith('VerifyError'));
  t.true(unverifiable.length > FUZZING.numRuns);
  t.deepEqual(
    unverifiable.filter(({ ours }) => ours === 'linked'),
    [],
  );
});
