/** The two lines of text that a trace starts with. */
import { MAGIC, TraceError, type TraceHeader, VERSION } from './format.js';
import type { InputFile } from './trace-file.js';

const MAX_HEADER_BYTES = 4 << 20;

export function headerText(header: TraceHeader): string {
  return `${MAGIC}${VERSION}\n${JSON.stringify(header)}\n`;
}

function isStrings(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((each) => typeof each === 'string');
}

function parseHeader(line: string): TraceHeader | undefined {
  try {
    const { seed, classPath, sourcePath, omitted } = JSON.parse(line) as TraceHeader;
    const isValid = Number.isSafeInteger(seed) && [classPath, sourcePath, omitted].every(isStrings);
    return isValid ? { seed, classPath, sourcePath, omitted } : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined if the file is in another format. `length` is the header's, in bytes. */
export function readHeader(file: InputFile): { header: TraceHeader; length: number } | undefined {
  const start = file.read(0, MAGIC.length).toString('latin1');
  if (start === '') throw new TraceError(`the trace ${file.name} is empty`);
  if (!MAGIC.startsWith(start)) return undefined;
  const bytes = file.read(0, MAX_HEADER_BYTES);
  const second = bytes.indexOf('\n') + 1;
  const length = second === 0 ? 0 : bytes.indexOf('\n', second) + 1;
  const version = bytes.toString('latin1', MAGIC.length, Math.max(0, second - 1));
  if (/^\d{1,9}$/.test(version) && Number(version) > VERSION) {
    throw new TraceError(
      `${file.name} is a trace of version ${version}, and this racecheck reads up to version ${VERSION}; upgrade racecheck`,
    );
  }
  const header = parseHeader(bytes.toString('utf8', second, length));
  if (version === String(VERSION) && header !== undefined) return { header, length };
  throw new TraceError(`${file.name}: the trace is cut or damaged in its first two lines`);
}
