import hljs from 'highlight.js/lib/core';
import groovy from 'highlight.js/lib/languages/groovy';
import java from 'highlight.js/lib/languages/java';
import kotlin from 'highlight.js/lib/languages/kotlin';
import scala from 'highlight.js/lib/languages/scala';
import path from 'node:path';
import { Markup } from '../markup.js';
import { withoutControls } from '../printable.js';

const TAB = '    ';

for (const [name, language] of Object.entries({ java, kotlin, scala, groovy })) {
  hljs.registerLanguage(name, language);
}

/** A comment can span lines, so each line closes the spans that are open, and the next reopens them. */
function splitIntoLines(html: string): Markup[] {
  const open: string[] = [];
  return html.split('\n').map((line) => {
    const reopened = open.join('');
    for (const [tag] of line.matchAll(/<span[^>]*>|<\/span>/g)) {
      if (tag === '</span>') open.pop();
      else open.push(tag);
    }
    return new Markup(reopened + line + '</span>'.repeat(open.length));
  });
}

export function highlightedLines(source: string, fileName: string): Markup[] {
  const extension = path.extname(fileName).slice(1);
  const language = hljs.getLanguage(extension) === undefined ? 'java' : extension;
  const lines = source.replace(/\n$/, '').replaceAll('\t', TAB).split('\n').map(withoutControls);
  return splitIntoLines(hljs.highlight(lines.join('\n'), { language, ignoreIllegals: true }).value);
}
