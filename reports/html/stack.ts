import path from 'node:path';
import type { Stack, StackFrame } from '../../detectors/findings.js';
import { type Content, type Markup, markup } from '../markup.js';
import { counted, frameText } from '../wording/findings.js';

/** Consecutive frames that are all the JDK's, or all not. */
function stretchesOf(stack: Stack): StackFrame[][] {
  const stretches: StackFrame[][] = [];
  stack.forEach((frame, depth) => {
    if (frame.jdk !== stack[depth - 1]?.jdk) stretches.push([]);
    stretches.at(-1)?.push(frame);
  });
  return stretches;
}

function frameItem(frame: StackFrame): Markup {
  const jar =
    frame.jar !== undefined && markup` <span class="jar">${path.basename(frame.jar)}</span>`;
  return markup`<li>${frameText(frame)}${jar}</li>`;
}

function stretchItems(frames: readonly StackFrame[]): Content {
  if (!frames[0].jdk) return frames.map(frameItem);
  const { class: className, method } = frames[frames.length - 1];
  return markup`<li><details class="jdk">
    <summary>${counted(frames.length, 'JDK frame')} from ${className}.${method}</summary>
    <ol>${frames.map(frameItem)}</ol></details></li>`;
}

export function stackList(stack: Stack): Markup {
  return markup`<ol class="stack">${stretchesOf(stack).map(stretchItems)}</ol>`;
}
