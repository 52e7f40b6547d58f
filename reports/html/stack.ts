import path from 'node:path';
import type { Finding, Stack, StackFrame } from '../../detectors/findings.js';
import { type Content, type Markup, markup } from '../markup.js';
import { foldText, type Stretch, stretchesOf } from '../whose/folding.js';
import { counted, frameText } from '../wording/findings.js';

/** Consecutive frames that are all the JDK's, or all not. */
function splitAtJdk(stack: Stack): StackFrame[][] {
  const parts: StackFrame[][] = [];
  stack.forEach((frame, depth) => {
    if (frame.jdk !== stack[depth - 1]?.jdk) parts.push([]);
    parts.at(-1)?.push(frame);
  });
  return parts;
}

function frameItem(frame: StackFrame): Markup {
  const jar =
    frame.jar !== undefined && markup` <span class="jar">${path.basename(frame.jar)}</span>`;
  return markup`<li>${frameText(frame)}${jar}</li>`;
}

function fold(kind: 'jdk' | 'library', label: string, frames: Stack): Markup {
  return markup`<li><details class="${kind}"><summary>${label}</summary>
    <ol>${frames.map(frameItem)}</ol></details></li>`;
}

function partItems(frames: Stack): Content {
  if (!frames[0].jdk) return frames.map(frameItem);
  const { class: className, method } = frames[frames.length - 1];
  return fold('jdk', `${counted(frames.length, 'JDK frame')} from ${className}.${method}`, frames);
}

function stretchItems({ frames, isFolded }: Stretch): Content {
  return isFolded ? fold('library', foldText(frames), frames) : splitAtJdk(frames).map(partItems);
}

export function stackList(stack: Stack, finding: Finding): Markup {
  return markup`<ol class="stack">${stretchesOf(stack, finding).map(stretchItems)}</ol>`;
}
