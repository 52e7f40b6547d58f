/** Decodes a file that a person has edited, whatever their editor made of it. */

/** Without a byte-order mark, UTF-16 shows in the zero half of a first character that is ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/** The byte-order mark is dropped, and every line ends in `\n`. What is not UTF-8 is Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  let text;
  try {
    text = new TextDecoder(encoding, { fatal: encoding === 'utf-8' }).decode(bytes);
  } catch {
    text = Buffer.from(bytes).toString('latin1');
  }
  return text.replace(/\r\n?/g, '\n');
}
