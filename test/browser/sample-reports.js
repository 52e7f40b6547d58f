/** Makes HTML reports by running the real command on small projects. */
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { racecheck, ROOT, runJdkTool } from '../support/processes.js';
import { writeFiles } from '../support/workspace.js';

export const HOSTILE = '</script><img src=//localhost/a onerror=alert(1)>';

const TRANSFERS = `package bank;

public class Transfers {
    static final class Account {
        int balance = 100;

        synchronized void send(Account to, int amount) throws InterruptedException {
            balance -= amount;
            Thread.sleep(10);
            to.receive(amount);
        }

        synchronized void receive(int amount) {
            balance += amount;
        }
    }

    static Thread start(String name, Account from, Account to) {
        var transfer = new java.util.concurrent.FutureTask<>(() -> { from.send(to, 5); return 0; });
        Thread thread = new Thread(transfer, name);
        thread.start();
        return thread;
    }

    public static void main(String[] args) throws InterruptedException {
        Account rent = new Account();
        Account savings = new Account();
        Thread out = start("transfer-out", rent, savings);
        start("transfer-back", savings, rent).join();
        out.join();
    }
}
`;

const LIBRARY = `package lib;
public class Settings {
    public static class Values { public int port = 80; }
    public static Values current;
    public static void load() { current = new Values(); }
    public static int port() { return current.port; }
}`;

const LIBRARY_USER = `package app;
public class Main {
    public static void main(String[] args) throws Exception {
        new Thread(() -> lib.Settings.load(), "${HOSTILE}\\u001b[2J").start();
        Thread.sleep(1000);
        /* A comment
           of two lines. */
        System.out.println(lib.Settings.port()); // ${HOSTILE}
    }
}`;

const PACKAGES = ['billing', 'catalog', 'orders', 'search', 'users'];
const FIELDS_PER_PACKAGE = 100;

function counters(name) {
  const fields = Array.from({ length: FIELDS_PER_PACKAGE }, (_, number) => `count${number}`);
  return `package ${name};\npublic class Counters {\n    static int ${fields.join(',\n        ')};
    public static void bump() {\n${fields.map((field) => `        ${field}++;\n`).join('')}    }\n}\n`;
}

const BUMPS_ALL = `public class Many { public static void main(String[] args) {
    Runnable work = () -> { ${PACKAGES.map((name) => `${name}.Counters.bump();`).join(' ')} };
    new Thread(work, "worker").start();
    work.run();
} }`;

async function mavenProject(cwd, sources) {
  const files = Object.entries(sources).map(([name, text]) => [`src/main/java/${name}`, text]);
  writeFiles(cwd, Object.fromEntries(files));
  await runJdkTool(
    'javac',
    ['-cp', 'lib.jar', '-d', 'target/classes', ...files.map(([name]) => name)],
    { cwd },
  );
}

async function reportOn(cwd, ...args) {
  const { status, stderr } = await racecheck(['run', '--html', 'races.html', ...args], { cwd });
  if (status !== 66) throw new Error(`the run ended with ${status}:\n${stderr}`);
  return pathToFileURL(path.join(cwd, 'races.html')).href;
}

/** Each takes an empty folder, and resolves to the report's URL. */
export const SAMPLE_REPORTS = {
  async race(cwd) {
    const source = fs.readFileSync(path.join(ROOT, 'examples/shop/Checkout.java'));
    await mavenProject(cwd, { 'shop/Checkout.java': source });
    return reportOn(cwd, '-cp', 'target/classes', 'shop.Checkout');
  },

  async deadlock(cwd) {
    await mavenProject(cwd, { 'bank/Transfers.java': TRANSFERS });
    return reportOn(cwd, '-cp', 'target/classes', 'bank.Transfers');
  },

  /** An unsafe publication in a jar without sources, by a thread with a hostile name. */
  async library(cwd) {
    writeFiles(cwd, { 'Settings.java': LIBRARY });
    await runJdkTool('javac', ['-d', 'lib', 'Settings.java'], { cwd });
    await runJdkTool('jar', ['cf', 'lib.jar', '-C', 'lib', '.'], { cwd });
    fs.rmSync(path.join(cwd, 'Settings.java'));
    await mavenProject(cwd, { 'app/Main.java': LIBRARY_USER });
    return reportOn(cwd, '-cp', `target/classes${path.delimiter}lib.jar`, 'app.Main');
  },

  /** 500 races: those of `billing` are in the baseline, and those of `users` are suppressed. */
  async many(cwd) {
    const sources = PACKAGES.map((name) => [`${name}/Counters.java`, counters(name)]);
    await mavenProject(cwd, { ...Object.fromEntries(sources), 'Many.java': BUMPS_ALL });
    const target = ['-cp', 'target/classes', 'Many'];
    await racecheck(['run', ...target], { cwd });
    await racecheck(['baseline', '--output', 'all.txt'], { cwd });
    const known = fs.readFileSync(path.join(cwd, 'all.txt'), 'utf8').match(/.* billing\..*\n/g);
    writeFiles(cwd, {
      'known.txt': `${known.join('')}0badf00d data-race billing.Invoice.total\n`,
      'races.supp': 'race:^users.\nrace:legacy.*\n',
    });
    return reportOn(cwd, '--baseline', 'known.txt', '--suppressions', 'races.supp', ...target);
  },
};
