/** Finds the source file of a stack frame, in folders and in jars. */
import fs from 'node:fs';
import path from 'node:path';
import type { StackFrame } from '../../detectors/findings.js';
import { decodeText } from '../decode-text.js';
import { readJar } from '../../instrumentation/read-jar.js';
import type { RunReport } from '../run-report.js';
import { rootsBehind, rootsUnder, sourceJarsOf } from './layouts.js';
import { pathWithin, repositoryRoot } from './repository.js';

export interface SourceFile {
  readonly text: string;
  /** Relative to the repository. Undefined for a file outside it, or inside a jar. */
  readonly repositoryPath: string | undefined;
  /** It was modified after the run began, so its lines may have moved. */
  readonly isNewerThanRun: boolean;
}

/** A class file can give any text as its source's name, and must not lead us to other files. */
const SOURCE_NAME = /^[^/\\:\0]+\.(?:java|kts?|scala|groovy|clj)$/;

function packageOf(frame: StackFrame): string[] {
  return frame.class.split('.').slice(0, -1);
}

/** Such as `shop/Cart.java`. */
export function packagePathOf(frame: StackFrame): string | undefined {
  const { file } = frame;
  return file !== null && SOURCE_NAME.test(file)
    ? [...packageOf(frame), file].join('/')
    : undefined;
}

function declaresPackage(text: string, frame: StackFrame): boolean {
  const declared = /^\s*package\s+([^\s;]+)/m.exec(text)?.[1] ?? '';
  return declared === packageOf(frame).join('.');
}

export class SourceFinder {
  /** The top of the checkout, or else the run's working directory. */
  readonly root: string;
  private readonly files = new Map<string, SourceFile | undefined>();
  private projectRoots: string[] | undefined;

  /** `sourcePath` is searched before the run's own. */
  constructor(
    private readonly report: RunReport,
    private readonly sourcePath: readonly string[] = [],
  ) {
    const { workingDirectory } = report.settings;
    // A store can be carried to another machine, and read in another checkout.
    const folder = fs.existsSync(workingDirectory) ? workingDirectory : process.cwd();
    this.root = repositoryRoot(folder) ?? folder;
  }

  find(frame: StackFrame): SourceFile | undefined {
    const relative = packagePathOf(frame);
    if (relative === undefined || frame.jdk) return undefined;
    const key = `${frame.jar} ${relative}`;
    if (!this.files.has(key)) this.files.set(key, this.search(frame, relative));
    return this.files.get(key);
  }

  private search(frame: StackFrame, relative: string): SourceFile | undefined {
    for (const root of this.rootsFor(frame)) {
      const found = this.readFrom(root, frame, relative);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  /** From the most specific. A file in the repository is worth more than its copy in a jar. */
  private *rootsFor({ jar, class: className }: StackFrame): Generator<string> {
    const { sourcePath, classPath, workingDirectory } = this.report.settings;
    yield* [...this.sourcePath, ...sourcePath];
    const classFile = `${className.replaceAll('.', '/')}.class`;
    const output = jar ?? classPath.find((entry) => fs.existsSync(path.join(entry, classFile)));
    if (output !== undefined) yield* rootsBehind(output);
    if (jar !== undefined) yield* sourceJarsOf(jar);
    else if (output !== undefined) yield output;
    yield workingDirectory;
    yield* (this.projectRoots ??= rootsUnder(this.root));
  }

  private readFrom(root: string, frame: StackFrame, relative: string): SourceFile | undefined {
    try {
      if (fs.statSync(root).isFile()) return this.readFromJar(root, relative);
      // Kotlin, and a file run as a script, need not lie in the folder of their package.
      const candidates = [relative, path.basename(relative)].map((name) => path.join(root, name));
      const file = candidates.find((each) => fs.existsSync(each));
      const source = file === undefined ? undefined : this.readFile(file);
      const isMisplaced = file !== candidates[0];
      return source && isMisplaced && !declaresPackage(source.text, frame) ? undefined : source;
    } catch {
      // A root that is gone, closed to us or no jar leaves the report with bytecode to show.
      return undefined;
    }
  }

  private readFile(file: string): SourceFile {
    return {
      text: decodeText(fs.readFileSync(file)),
      repositoryPath: pathWithin(this.root, file),
      isNewerThanRun: Math.floor(fs.statSync(file).mtimeMs) > Date.parse(this.report.startedAt),
    };
  }

  private readFromJar(jar: string, relative: string): SourceFile | undefined {
    const bytes = readJar(jar, (name) => name === relative).get(relative);
    return bytes && { text: decodeText(bytes), repositoryPath: undefined, isNewerThanRun: false };
  }
}
