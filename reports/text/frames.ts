/** Stack frames as text, spelled as in Java's own traces so that editors link them. */
import type { ChalkInstance } from 'chalk';
import type { Stack, StackFrame } from '../../detectors/findings.js';
import { printable } from '../printable.js';

function methodName(frame: StackFrame): string {
  return printable(`${frame.class}.${frame.method}`);
}

function frameText(frame: StackFrame): string {
  const file = printable(frame.file ?? 'Unknown Source');
  return `${methodName(frame)}(${frame.line === null ? file : `${file}:${frame.line}`})`;
}

export function stackLines(stack: Stack, style: ChalkInstance): string[] {
  return stack.map((frame) => {
    const line = `      at ${frameText(frame)}`;
    return frame.jdk ? style.dim(line) : line;
  });
}

/** The user's innermost line, and the JDK method it called where the stack ends inside the JDK. */
export function blamedPlace(stack: Stack): string {
  if (stack.length === 0) return 'an unknown place';
  const own = stack.findIndex((frame) => !frame.jdk);
  if (own <= 0) return frameText(stack[0]);
  return `${frameText(stack[own])}, inside ${methodName(stack[own - 1])}`;
}
