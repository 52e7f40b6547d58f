/** Finds the class that `java Main.java` would start. */
import fs from 'node:fs';
import path from 'node:path';
import { parseClassFile } from '../../vm/classfile/class-file.js';
import { slashed } from '../../vm/classfile/descriptors.js';

const COMMENT_OR_LITERAL =
  /\/\/.*|\/\*[^]*?\*\/|"""(?:\\[^]|[^\\])*?"""|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g;

const NAME = String.raw`[\p{ID_Continue}\p{Sc}]+`;
const PACKAGE = new RegExp(String.raw`(?:^|[\s)])package\s+(${NAME}(?:\s*\.\s*${NAME})*)\s*;`, 'u');
/** Only imports and annotations can come first, and there these words follow a dot or end one. */
const DECLARATION = new RegExp(
  String.raw`(?:^|[\s;)@])(?:class|interface|enum|record)\s+(${NAME})`,
  'u',
);

/** JLS §3.3: `\u0041` is an `A` anywhere in a source file, unless its backslash is escaped. */
function translateUnicodeEscapes(source: string): string {
  return source.replace(/\\\\|\\u+([\da-fA-F]{4})/g, (match, digits?: string) => {
    return digits === undefined ? match : String.fromCharCode(parseInt(digits, 16));
  });
}

export interface Declarations {
  /** Empty for the unnamed package. */
  readonly packageName: string;
  /** A simple name. In a compact source file, that of a member class, if any. */
  readonly firstClass: string | undefined;
}

export function declarationsIn(source: string): Declarations {
  const code = translateUnicodeEscapes(source).replace(COMMENT_OR_LITERAL, ' ');
  return {
    packageName: PACKAGE.exec(code)?.[1].replace(/\s/g, '') ?? '',
    firstClass: DECLARATION.exec(code)?.[1],
  };
}

/**
 * The first top-level class, unless only the one named after the file has a `main`, as the class of
 * a compact source file is. `classes` is the folder that `file` was compiled into.
 */
export function mainClassOf(
  file: string,
  { packageName, firstClass }: Declarations,
  classes: string,
): string | undefined {
  const classFile = (name: string): string => path.join(classes, `${slashed(name)}.class`);
  const declaresMain = (name: string): boolean =>
    parseClassFile(fs.readFileSync(classFile(name))).methods.some((each) => each.name === 'main');
  const candidates = [firstClass ?? [], path.basename(file, '.java')]
    .flat()
    .map((name) => (packageName === '' ? name : `${packageName}.${name}`))
    .filter((name) => fs.existsSync(classFile(name)));
  return candidates.find(declaresMain) ?? candidates.at(0);
}
