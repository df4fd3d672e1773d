import { hasSignature } from "../source/bytes.js";

/** The charset that a byte-order mark declares, or that the zero bytes of UTF-16 betray. */
export function markedCharset(head: Uint8Array): string | undefined {
  if (hasSignature(head, "\xef\xbb\xbf")) return "utf-8";
  if (hasSignature(head, "\xff\xfe")) return "utf-16le";
  if (hasSignature(head, "\xfe\xff")) return "utf-16be";
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= head.length / 4 || Math.min(...zeros) > head.length / 32)
    return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** The start of a file as text, good enough to tell its format; `undefined` if it is binary. */
export function headText(head: Uint8Array): string | undefined {
  const text = new TextDecoder(markedCharset(head)).decode(head);
  // Tabs and line ends are text, as are the form feed, DOS's end mark and a terminal's escape.
  const controls =
    text.match(/[^\P{Cc}\t-\r\cZ\x7f-\x9f]/gu)?.filter((char) => char !== "\x1b") ?? [];
  return controls.length > 1 + text.length / 100 ? undefined : text;
}
