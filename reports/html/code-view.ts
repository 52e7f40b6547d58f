/** The code at a place: its source where that can be found, and else its bytecode. */
import type { Bytecode, Stack, StackFrame } from '../../detectors/findings.js';
import { type Content, type Markup, markup } from '../markup.js';
import type { SourceFile, SourceFinder } from '../sources/source-finder.js';
import { blamedFrame } from '../wording/findings.js';
import { highlightedLines } from './highlight.js';

/** Lines shown on either side of the marked one. */
const CONTEXT = 4;

function listing(caption: Content, lines: readonly Markup[]): Markup {
  return markup`<figure class="code"><figcaption>${caption}</figcaption><pre tabindex="0"><code>${lines}</code></pre></figure>`;
}

function line(content: Content, isMarked: boolean, number?: number): Markup {
  const numbered = markup`${number !== undefined && markup`<span class="number">${number}</span>`}<span>${content}</span>`;
  return isMarked
    ? markup`<mark class="line">${numbered}</mark>`
    : markup`<span class="line">${numbered}</span>`;
}

function bytecodeListing({ method, lines, marked }: Bytecode): Markup {
  const caption = markup`Bytecode of ${method} <span class="note">No source was found: see --source-path.</span>`;
  return listing(
    caption,
    lines.map((text, index) => line(text, index === marked)),
  );
}

export class CodeView {
  private readonly highlighted = new Map<SourceFile, Markup[]>();

  constructor(private readonly sources: SourceFinder) {}

  /** Where a library has no source, the nearest caller that has is shown beside its bytecode. */
  of(stack: Stack, bytecode: Bytecode | undefined): Content {
    const blamed = blamedFrame(stack);
    const own = blamed && this.excerpt(blamed);
    if (own) return own;
    const caller = stack.find((frame) => frame !== blamed && this.sources.find(frame));
    return [bytecode && bytecodeListing(bytecode), caller && this.excerpt(caller, 'Called from ')];
  }

  /** Undefined without its source. */
  excerpt(frame: StackFrame, prefix = ''): Markup | undefined {
    const source = this.sources.find(frame);
    if (source === undefined || frame.line === null || frame.file === null) return undefined;
    const all = this.highlighted.get(source) ?? highlightedLines(source.text, frame.file);
    this.highlighted.set(source, all);
    if (frame.line < 1 || frame.line > all.length) return undefined;
    const first = Math.max(1, frame.line - CONTEXT);
    const lines = all
      .slice(first - 1, frame.line + CONTEXT)
      .map((text, index) => line(text, first + index === frame.line, first + index));
    const note =
      source.isNewerThanRun &&
      markup` <span class="note">This file has changed since the run.</span>`;
    return listing([prefix, `${source.repositoryPath ?? frame.file}:${frame.line}`, note], lines);
  }
}
