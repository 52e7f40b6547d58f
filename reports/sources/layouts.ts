/** Where Maven and Gradle keep the sources of what they build and of what they download. */
import fs from 'node:fs';
import path from 'node:path';
import { ancestorsOf } from './repository.js';

const LANGUAGES = ['java', 'kotlin', 'scala', 'groovy'];
const NO_MODULE = /^(?:\.|(?:node_modules|target|build|out|src)$)/;
/** From `build/classes/java/main` up to the module. */
const MAX_OUTPUT_DEPTH = 4;
const MAX_MODULE_DEPTH = 4;
/** Bounds the search where the working directory is no project, such as a home folder. */
const MAX_FOLDERS = 5000;

function foldersIn(folder: string): string[] {
  try {
    const entries = fs.readdirSync(folder, { withFileTypes: true });
    return entries
      .filter((entry) => entry.isDirectory())
      .map(({ name }) => path.join(folder, name))
      .sort();
  } catch {
    // A folder that is absent or closed to us holds no sources.
    return [];
  }
}

/** `src/main/java` and its kin, for every source set, and a plain `src`. */
function rootsOfModule(module: string): string[] {
  const src = path.join(module, 'src');
  if (!fs.existsSync(src)) return [];
  const sets = foldersIn(src).flatMap((set) => LANGUAGES.map((name) => path.join(set, name)));
  const generated = foldersIn(path.join(module, 'target', 'generated-sources'));
  return [...sets.filter((root) => fs.existsSync(root)), src, ...generated];
}

/** The source roots of the module that built a jar or a folder of classes. */
export function rootsBehind(output: string): string[] {
  const modules = ancestorsOf(output).slice(0, MAX_OUTPUT_DEPTH + 1);
  return modules.map(rootsOfModule).find((roots) => roots.length > 0) ?? [];
}

/** The source roots of every module of a project, the outermost first. */
export function rootsUnder(project: string): string[] {
  const modules = [{ folder: project, depth: 0 }];
  for (const { folder, depth } of modules) {
    if (depth === MAX_MODULE_DEPTH || modules.length > MAX_FOLDERS) break;
    const inner = foldersIn(folder).filter((each) => !NO_MODULE.test(path.basename(each)));
    modules.push(...inner.map((each) => ({ folder: each, depth: depth + 1 })));
  }
  return modules.flatMap(({ folder }) => rootsOfModule(folder));
}

/** Maven keeps it beside the jar. Gradle's cache keeps each file in a folder named by its hash. */
export function sourceJarsOf(jar: string): string[] {
  const name = `${path.basename(jar, path.extname(jar))}-sources.jar`;
  const folder = path.dirname(jar);
  const isHashed = /^[\da-f]{30,}$/.test(path.basename(folder));
  const folders = isHashed ? foldersIn(path.dirname(folder)) : [folder];
  return folders.map((each) => path.join(each, name)).filter((file) => fs.existsSync(file));
}
