/** Folds the frames of libraries, so that a stack shows the user's lines. */
import type { Finding, Stack, StackFrame } from '../../detectors/findings.js';
import { counted } from '../wording/findings.js';
import { isOwnFrame, libraryOf } from './own-code.js';

/** A fold of fewer frames would save no line. */
const MIN_FOLDED = 2;
const MAX_JARS_NAMED = 3;
/** Of a stack that has none of the user's frames. */
const FRAMES_KEPT = 2;

export interface Stretch {
  readonly frames: Stack;
  readonly isFolded: boolean;
}

/** Kept are the user's frames, the way to the library's access, and the method that the user called. */
function keptDepths(stack: Stack, finding: Finding): (depth: number) => boolean {
  const blamed = stack.findIndex(({ jdk }) => !jdk);
  const own = stack.findIndex((frame) => isOwnFrame(frame, finding));
  const top = own < 0 ? blamed + FRAMES_KEPT : blamed + 1;
  return (depth) => depth < top || depth === own - 1 || isOwnFrame(stack[depth], finding);
}

/** A stretch of the JDK's frames alone is not folded here. */
export function stretchesOf(stack: Stack, finding: Finding): Stretch[] {
  const isKept = keptDepths(stack, finding);
  const runs: { frames: StackFrame[]; isKept: boolean }[] = [];
  stack.forEach((frame, depth) => {
    if (runs.at(-1)?.isKept !== isKept(depth)) runs.push({ frames: [], isKept: isKept(depth) });
    runs.at(-1)?.frames.push(frame);
  });
  return runs.map(({ frames, isKept }) => ({
    frames,
    isFolded: !isKept && frames.length >= MIN_FOLDED && frames.some(({ jdk }) => !jdk),
  }));
}

/** Such as "41 frames in spring-web.jar, tomcat.jar". */
export function foldText(frames: Stack): string {
  const jars = [...new Set(frames.filter(({ jdk }) => !jdk).map(libraryOf))];
  const rest = jars.length > MAX_JARS_NAMED ? ` and ${jars.length - MAX_JARS_NAMED} more` : '';
  return `${counted(frames.length, 'frame')} in ${jars.slice(0, MAX_JARS_NAMED).join(', ')}${rest}`;
}
