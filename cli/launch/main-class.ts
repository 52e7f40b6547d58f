/** Finds the class that `java Main.java` would start: the first top-level one in the file. */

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

/** `source` has passed javac. Returns a binary name, or undefined where no class is declared. */
export function firstTopLevelClass(source: string): string | undefined {
  const code = translateUnicodeEscapes(source).replace(COMMENT_OR_LITERAL, ' ');
  const name = DECLARATION.exec(code)?.[1];
  const packageName = PACKAGE.exec(code)?.[1].replace(/\s/g, '');
  return name && packageName ? `${packageName}.${name}` : name;
}
