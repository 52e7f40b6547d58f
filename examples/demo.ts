/** `npm start`: builds the example jar and checks it. Finding its race is the success. */
import { execFileSync, spawnSync } from 'node:child_process';
import { ExitStatus } from '../cli/exit-status.js';
import { findJdk, jdkTool } from '../cli/launch/jdk.js';

const CLASSES = 'build/examples/classes';
const JAR = 'build/examples/shop.jar';

function buildJar(): void {
  const jdkHome = findJdk();
  const run = (tool: string, args: string[]): void => {
    execFileSync(jdkTool(jdkHome, tool), args, { stdio: 'inherit' });
  };
  run('javac', ['-g', '-d', CLASSES, 'examples/shop/Checkout.java']);
  run('jar', ['--create', '--file', JAR, '--main-class', 'shop.Checkout', '-C', CLASSES, '.']);
}

function checkJar(): void {
  const args = ['bin/racecheck.js', 'run', JAR];
  console.log(`$ node ${args.join(' ')}\n`);
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit' });
  if (status !== ExitStatus.findings) {
    throw new Error(`the example's race should give status ${ExitStatus.findings}, not ${status}`);
  }
  console.log(`\nThat is the race planted in examples/shop/Checkout.java (exit status ${status}).`);
  console.log('Check a program of your own with: node bin/racecheck.js run app.jar');
}

try {
  buildJar();
  checkJar();
} catch (error) {
  console.error(`racecheck: ${(error as Error).message}`);
  process.exitCode = 1;
}
