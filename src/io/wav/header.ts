// The layout follows Microsoft's RIFF and WAVEFORMATEXTENSIBLE, and for RF64 EBU Tech 3306.
import { warn } from "../../errors/warnings.js";
import { corrupt, FileError } from "../file-error.js";
import { type Bytes, viewFields } from "../source/bytes.js";
import type { Source } from "../source/source.js";

export const [PCM, FLOAT, A_LAW, MU_LAW, EXTENSIBLE] = [1, 3, 6, 7, 0xfffe];

/** How the samples of a file are laid out. */
export interface WavFormat {
  readonly tag: number;
  readonly channels: number;
  readonly rate: number;
  /** Bytes to a sample. Fewer bits than that are padded below, and so need no care. */
  readonly width: number;
  readonly littleEndian: boolean;
}

export interface WavHeader extends WavFormat {
  /** The byte at which the samples start. */
  readonly offset: number;
  readonly frames: number;
}

/** In place of a size: RF64's pointer to its own, and what a program that writes to a pipe leaves. */
const NO_SIZE = 0xffffffff;
const OPEN_ENDED = [NO_SIZE, 0x7fffffff, 0x7ffff000];
const MAX_CHUNKS = 1024;

function parseFormat(
  file: string,
  place: string,
  fields: DataView,
  littleEndian: boolean,
): WavFormat {
  const word = (at: number): number => fields.getUint16(at, littleEndian);
  const extended = fields.byteLength >= 2 && word(0) === EXTENSIBLE;
  if (fields.byteLength < (extended ? 40 : 16)) {
    throw corrupt(file, place, `the format chunk has only ${fields.byteLength} bytes`);
  }
  const tag = extended ? fields.getUint32(24, littleEndian) : word(0);
  const [channels, rate, frame, bits] = [
    word(2),
    fields.getUint32(4, littleEndian),
    word(12),
    word(14),
  ];
  const widths = { [PCM]: [1, 2, 3, 4, 5, 6, 7, 8], [FLOAT]: [4, 8], [A_LAW]: [1], [MU_LAW]: [1] }[
    tag
  ];
  if (!widths) {
    const problem = `its samples are compressed (format 0x${tag.toString(16)}), but only PCM, float, µ-law and A-law are read. Convert it to PCM.`;
    throw new FileError("UNKNOWN_FORMAT", file, problem, { place });
  }
  const width = frame / channels;
  if (!widths.includes(width) || bits > 8 * width || bits === 0 || rate === 0) {
    throw corrupt(
      file,
      place,
      `${channels} channels of ${bits} bits at ${rate} Hz cannot make frames of ${frame} bytes`,
    );
  }
  return { tag, channels, rate, width, littleEndian };
}

/** Finds the format and the samples among a file's chunks. */
export async function readHeader({ name, signal }: Source, bytes: Bytes): Promise<WavHeader> {
  const fieldsAt = async (at: number, length: number): Promise<DataView> =>
    viewFields(await bytes.read(at, length, signal));
  const idAt = (fields: DataView, at: number): string =>
    String.fromCharCode(...[0, 1, 2, 3].map((k) => fields.getUint8(at + k)));
  const riff = await fieldsAt(0, 12);
  if (idAt(riff, 8) !== "WAVE") throw corrupt(name, "byte 8", 'expected "WAVE"');
  const littleEndian = idAt(riff, 0) !== "RIFX";
  let format: WavFormat | undefined;
  let data: { offset: number; size: number } | undefined;
  let longSize: number | undefined;
  for (let at = 12, chunks = 0; !format || !data; chunks++) {
    if (at + 8 > bytes.size || chunks === MAX_CHUNKS) {
      throw corrupt(
        name,
        `byte ${Math.min(at, bytes.size)}`,
        `found no ${format ? "samples" : "format chunk"}`,
      );
    }
    const chunk = await fieldsAt(at, 8);
    const [id, offset] = [idAt(chunk, 0), at + 8];
    let size = chunk.getUint32(4, littleEndian);
    if (id === "ds64") longSize = Number((await fieldsAt(offset, 16)).getBigUint64(8, true));
    if (id === "fmt ")
      format = parseFormat(
        name,
        `byte ${at}`,
        await fieldsAt(offset, Math.min(size, 40)),
        littleEndian,
      );
    if (id === "data") {
      const rest = bytes.size - offset;
      const unfinished = size === 0 && rest > 0 && riff.getUint32(4, littleEndian) <= offset;
      if (size === NO_SIZE && longSize !== undefined) size = longSize;
      else if (unfinished || (OPEN_ENDED.includes(size) && size !== rest)) {
        warn(
          "UNFINISHED_FILE",
          `${name}: its header gives no length, so the samples are read to the end of the file.`,
        );
        size = rest - (format ? rest % (format.channels * format.width) : 0);
      }
      if (size > rest)
        throw corrupt(
          name,
          `byte ${at}`,
          `the header promises ${size} bytes of samples, but ${rest} follow`,
        );
      data = { offset, size };
    }
    at = offset + size + (size % 2);
  }
  const frame = format.channels * format.width;
  // Some writers count the byte that pads a chunk to an even length.
  if (data.size % frame > 1 || (data.size % frame === 1 && data.size % 2 === 1)) {
    throw corrupt(
      name,
      `byte ${data.offset - 4}`,
      `${data.size} bytes of samples are no whole number of frames of ${frame}`,
    );
  }
  return { ...format, offset: data.offset, frames: Math.floor(data.size / frame) };
}

/** The bytes before the samples of a little-endian file, which is RF64 if it passes 4 GB. */
export function formatHeader(
  { tag, channels, rate, width }: WavFormat,
  frames: number,
): Uint8Array {
  const int = (value: number, length: number): number[] =>
    Array.from({ length }, (_, k) => Math.floor(value / 256 ** k) % 256);
  const id = (text: string): number[] => [...text].map((char) => char.charCodeAt(0));
  const chunk = (name: string, ...parts: number[][]): number[] => [
    ...id(name),
    ...int(parts.flat().length, 4),
    ...parts.flat(),
  ];
  const size = frames * channels * width;
  const extended = channels > 2;
  const guid = [...int(tag, 4), 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71];
  const extension = extended
    ? [int(22, 2), int(8 * width, 2), int(0, 4), guid]
    : tag === PCM
      ? []
      : [int(0, 2)];
  const chunks = [
    ...chunk(
      "fmt ",
      int(extended ? EXTENSIBLE : tag, 2),
      int(channels, 2),
      int(rate, 4),
      int(rate * channels * width, 4),
      int(channels * width, 2),
      int(8 * width, 2),
      ...extension,
    ),
    ...(tag === PCM ? [] : chunk("fact", int(Math.min(frames, NO_SIZE), 4))),
    ...id("data"),
  ];
  const total = 4 + chunks.length + 4 + size + (size % 2);
  if (total < NO_SIZE)
    return Uint8Array.from([
      ...id("RIFF"),
      ...int(total, 4),
      ...id("WAVE"),
      ...chunks,
      ...int(size, 4),
    ]);
  const sizes = chunk("ds64", int(total + 36, 8), int(size, 8), int(frames, 8), int(0, 4));
  return Uint8Array.from([
    ...id("RF64"),
    ...int(NO_SIZE, 4),
    ...id("WAVE"),
    ...sizes,
    ...chunks,
    ...int(NO_SIZE, 4),
  ]);
}
