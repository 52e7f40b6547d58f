/** HTML and XML from templates in which every value is text, unless it is markup itself. */
import { withoutControls } from './printable.js';

export class Markup {
  /** `source` is trusted, and goes into the document as it is. */
  constructor(readonly source: string) {}
}

/** `false` and `undefined` stand for nothing, so that a part can hang on a condition. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

function escaped(text: string): string {
  return withoutControls(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === undefined) return '';
  return typeof content === 'object' ? content.map(sourceOf).join('') : escaped(String(content));
}

/** The template's own indentation is dropped. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  const pieces = parts.map((part, index) => part.replace(/\n\s+/g, '\n') + sourceOf(values[index]));
  return new Markup(pieces.join(''));
}

/** Text that keeps its line breaks. */
export function multiline(text: string): Markup {
  return new Markup(text.split('\n').map(escaped).join('\n'));
}
