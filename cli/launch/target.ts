/** Decides whether the user named a jar, a source file, a module or a class, and checks that it is there. */
import fs from 'node:fs';
import path from 'node:path';
import { systemReason } from '../../instrumentation/system-reason.js';
import type { Target } from '../../vm/launch-options.js';
import type { JavaOptions } from '../options/java-options.js';
import { UserError } from '../user-error.js';
import { expandClassPath, namedClassPath } from './class-path.js';
import { compileSourceFile } from './source-file.js';

function isFile(name: string): boolean {
  return fs.existsSync(name) && fs.statSync(name).isFile();
}

function requireReadableFile(file: string): void {
  try {
    fs.accessSync(file, fs.constants.R_OK);
  } catch (error) {
    throw new UserError(`cannot read ${file}: ${systemReason(error)}`);
  }
  if (!isFile(file)) {
    throw new UserError(`${file} is not a file; for a folder of classes use -cp ${file} MainClass`);
  }
}

/** A path, or a file that has no class path to be a class of, is a jar under another name. */
export function namesJar(name: string, java: JavaOptions): boolean {
  if (/\.jar$/i.test(name) || name.startsWith('.') || path.isAbsolute(name)) return true;
  return java.classPath === undefined && isFile(name) && !isFile(`${name}.class`);
}

function classTarget(name: string, classPathText: string, java: JavaOptions): Target {
  const classPath = expandClassPath(classPathText);
  // `java` skips entries that do not exist, and real class paths often hold some.
  if (java.modules.size === 0 && !classPath.some((entry) => fs.existsSync(entry))) {
    throw new UserError(`cannot find ${name}: nothing on the class path ${classPathText} exists`);
  }
  return { kind: 'class', mainClass: name.replaceAll('/', '.'), classPath };
}

export async function resolveTarget(
  name: string,
  java: JavaOptions,
  jdkHome: string,
  stop: AbortSignal,
): Promise<Target> {
  if (java.module) {
    // With a main module, `java` has no default class path.
    const named = namedClassPath(java);
    return { kind: 'module', mainClass: name, classPath: named ? expandClassPath(named) : [] };
  }
  const classPath = namedClassPath(java) ?? '.';
  if (!java.jar && (name.endsWith('.java') || java.sourceRelease !== undefined)) {
    requireReadableFile(name);
    const launch = { file: name, classPath: expandClassPath(classPath), java, jdkHome };
    return compileSourceFile(launch, stop);
  }
  if (!java.jar && name.endsWith('.class')) {
    throw new UserError(`${name} is a class file; name the class instead: -cp FOLDER MainClass`);
  }
  if (!java.jar && !namesJar(name, java)) return classTarget(name, classPath, java);
  requireReadableFile(name);
  return { kind: 'jar', path: name };
}
