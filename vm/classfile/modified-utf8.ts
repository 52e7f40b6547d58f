/** The string encoding of class files (JVMS 4.4.7): UTF-8 over UTF-16 units, with no zero byte. */

export function decodeModifiedUtf8(bytes: Buffer, start: number, end: number): string {
  let at = start;
  while (at < end && bytes[at] < 0x80) at++;
  let text = bytes.toString('latin1', start, at);
  while (at < end) {
    const first = bytes[at++];
    let unit = first;
    if (first >= 0xe0)
      unit = ((first & 0x0f) << 12) | ((bytes[at++] & 0x3f) << 6) | (bytes[at++] & 0x3f);
    else if (first >= 0x80) unit = ((first & 0x1f) << 6) | (bytes[at++] & 0x3f);
    text += String.fromCharCode(unit);
  }
  return text;
}

export function isModifiedUtf8(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end;) {
    const first = bytes[at++];
    if (first > 0 && first < 0x80) continue;
    if (first < 0xc0 || first >= 0xf0) return false;
    for (const stop = at + (first < 0xe0 ? 1 : 2); at < stop; at++)
      if (at >= end || (bytes[at] & 0xc0) !== 0x80) return false;
  }
  return true;
}

export function encodeModifiedUtf8(text: string): number[] {
  const bytes = [];
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > 0 && unit < 0x80) bytes.push(unit);
    else if (unit < 0x800) bytes.push(0xc0 | (unit >> 6), 0x80 | (unit & 0x3f));
    else bytes.push(0xe0 | (unit >> 12), 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f));
  }
  return bytes;
}
