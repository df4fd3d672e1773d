import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import { warn } from "../../errors/warnings.js";
import { FileError } from "../file-error.js";
import { type Bytes, bytesFrom, memoryBytes } from "../source/bytes.js";
import type { Source } from "../source/source.js";
import { markedCharset } from "./sniff.js";

const BLOCK = 1 << 20;
/** How much of the text that is not ASCII goes to the detector. */
const SAMPLE = 1 << 14;
/** The confidence that the detector gives to any charset in which the bytes are merely valid. */
const NO_EVIDENCE = 10;

function decode(bytes: Uint8Array, charset: string, fatal = true): string {
  const decoder = new TextDecoder(charset, { fatal });
  // Node 20 takes windows-1252 for Latin-1, and so loses "€", unless it is streaming.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function tryDecode(bytes: Uint8Array, charset: string): string | undefined {
  try {
    return decode(bytes, charset);
  } catch {
    return undefined;
  }
}

function hasHighBit(words: Int32Array): boolean {
  let bits = 0;
  for (let i = 0; i < words.length; i++) bits |= words[i];
  return (bits & 0x80808080) !== 0;
}

async function isUtf8(bytes: Bytes, signal: AbortSignal | undefined): Promise<boolean> {
  const words = new Int32Array(Math.ceil(Math.min(BLOCK, bytes.size) / 4));
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let wasAscii = true;
  for (let at = 0; at < bytes.size; at += BLOCK) {
    const block = new Uint8Array(words.buffer, 0, Math.min(BLOCK, bytes.size - at));
    await bytes.readInto(block, at, signal);
    const isAscii = !hasHighBit(words);
    try {
      if (!isAscii || !wasAscii) decoder.decode(block, { stream: at + BLOCK < bytes.size });
    } catch {
      return false;
    }
    wasAscii = isAscii;
  }
  return true;
}

/** Words in a Western code page have accents among plain letters; other scripts come in runs. */
const FOREIGN_RUN = /[^\0-\x7f]{3}|(?<![\w°µ])[^\0-\x7f°µ]{2}(?![\w²³])/;

async function guessCodePage(name: string, bytes: Uint8Array): Promise<string> {
  const western = decode(bytes, "windows-1252", false);
  const words = [...western.matchAll(/[^\0-@]+/g)].filter(([word]) => /[^\0-\x7f]/.test(word));
  const sample = Uint8Array.from(
    words
      .slice(0, SAMPLE / 8)
      .flatMap(({ index, 0: word }) => [...bytes.subarray(index, index + word.length), 32]),
  );
  const foreign = words.some(([word]) => FOREIGN_RUN.test(word));
  // What the letters of Central Europe turn into: symbols in the middle of a word.
  const central = words.some(([word]) => /[a-z][³¹¿£¥¯\x8d\x8f\x9d][a-z]/i.test(word));
  let charset = central ? "windows-1250" : "windows-1252";
  if (foreign) {
    const { analyse } = await import("chardet");
    const found = analyse(sample).filter(({ confidence }) => confidence > NO_EVIDENCE);
    // In windows-1251 the Cyrillic letters fill the last quarter of the bytes.
    const cyrillic = sample.every((byte) => byte < 0x80 || byte >= 0xc0 || byte === 0xb0);
    const names = [
      ...found.map(({ name }) => name.toLowerCase()),
      cyrillic ? "windows-1251" : "gb18030",
      "shift_jis",
    ];
    charset =
      names.find((each) => !/^utf|8859-[129]$|125[024]$/.test(each) && tryDecode(bytes, each)) ??
      charset;
  }
  // The signs in units, such as ° and µ, are the same in all the Western pages.
  const unsure = words.find(([word]) => /[^\0-\x7f°µ±€§²³]/.test(word)) ?? (central && words[0]);
  if (unsure) {
    const example = decode(
      bytes.subarray(unsure.index, unsure.index + unsure[0].length),
      charset,
      false,
    );
    warn(
      "CHARSET_GUESSED",
      `${name} is not in UTF-8, and was read as ${charset}, which gives ${show(example)}. ` +
        `If that is wrong, name its code page in { charset }.`,
    );
  }
  return charset;
}

function undecodable(name: string, text: string, charset: string): FileError {
  const line = text.slice(0, text.indexOf("\ufffd")).split(/\r\n?|\n/).length;
  const problem = `some bytes are not ${charset} text, though the rest is. Save the file as UTF-8, or name its code page in { charset }.`;
  return new FileError("CORRUPT_FILE", name, problem, { place: `line ${line}` });
}

async function transcode(source: Source, charset: string | undefined): Promise<string> {
  const bytes = await source.readAll();
  if (charset === undefined) {
    const text = decode(bytes, "utf-8", false);
    const damaged = text.split("\ufffd").length - 1;
    // Text in a code page is seldom valid UTF-8 by chance, so a file with much of both is a mix.
    if ((text.match(/[^\0-\x7f\ufffd]/g)?.length ?? 0) >= damaged) {
      throw undecodable(source.name, text, "utf-8");
    }
    charset = await guessCodePage(source.name, bytes);
  }
  const text = tryDecode(bytes, charset);
  if (text !== undefined) return text;
  throw undecodable(source.name, decode(bytes, charset, false), charset);
}

function canonicalName(charset: string): string {
  try {
    return new TextDecoder(charset).encoding;
  } catch (cause) {
    const message = `charset is ${show(charset)}, but must be a name such as "utf-8", "windows-1250" or "shift_jis".`;
    throw new DimwiseError("INVALID_OPTION", message, { cause });
  }
}

/** A text file's contents as UTF-8 with no byte-order mark. A file that is UTF-8 stays where it is. */
export async function openText(source: Source, given: string | undefined): Promise<Bytes> {
  const { name, signal } = source;
  // A table is read more than once, and a download should not be.
  const bytes =
    source.kind === "url" ? memoryBytes(name, await source.readAll()) : await source.open();
  const head = await bytes.read(0, Math.min(bytes.size, 512), signal);
  const charset = given === undefined ? markedCharset(head) : canonicalName(given);
  if ((charset ?? "utf-8") !== "utf-8" || !(await isUtf8(bytes, signal))) {
    return memoryBytes(name, new TextEncoder().encode(await transcode(source, charset)));
  }
  if (markedCharset(head) !== "utf-8") return bytes;
  return {
    ...bytesFrom(name, bytes.size - 3, (at, length) => bytes.read(at + 3, length, signal)),
    readInto: (target, at) => bytes.readInto(target, at + 3, signal),
  };
}
