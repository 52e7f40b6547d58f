/** One text, as different editors and systems would save it. */
export function savedVariants(text) {
  const utf16 = (content) => Buffer.from(content, 'utf16le');
  return {
    'UTF-8': Buffer.from(text),
    'a byte-order mark and CRLF': Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
    'UTF-16LE': utf16(`\ufeff${text}`),
    'UTF-16BE': utf16(`\ufeff${text}`).swap16(),
    'UTF-16 without a mark': utf16(text),
    'stray spaces': Buffer.from(` ${text.replaceAll('\n', ' \u00a0\n\t')}`),
  };
}
