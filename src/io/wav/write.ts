import { flatten } from "../../array/copy.js";
import { isReal, isTime } from "../../array/dtype.js";
import { convert, reshape } from "../../backend/primitives.js";
import { is } from "../../errors/is.js";
import { show, showNames } from "../../errors/show.js";
import type { Frame } from "../../labels/frame.js";
import { timeScaleOf } from "../../labels/length.js";
import type { Variable } from "../../labels/variable.js";
import { unstorable } from "../file-error.js";
import type { Writer } from "../format.js";
import { viewFields } from "../source/bytes.js";
import { tableFrame } from "../table/long.js";
import { FLOAT, formatHeader, PCM } from "./header.js";
import { sampleWriter } from "./samples.js";

const SAMPLE_FORMATS = ["int16", "int24", "float32", "float64"] as const;
type SampleFormat = (typeof SAMPLE_FORMATS)[number];

export interface WavWriteOptions {
  /** How WAV samples are stored. By default as they were read, or else as "int16". */
  readonly sampleFormat?: SampleFormat;
  /** Samples a second in a WAV file. By default the time labels tell. */
  readonly sampleRate?: number;
}

const BLOCK_BYTES = 1 << 20;

/** The format that holds all that was read. */
function formatAsRead({ encoding: { sample_format: read } }: Variable): SampleFormat {
  const same = SAMPLE_FORMATS.find((each) => each === read);
  return same ?? (/^int(3[2-9]|[4-6]\d)$/.test(String(read)) ? "float64" : "int16");
}

/** The one variable of a frame, and the dimension along which it is played. */
function soundOf(frame: Frame): { audio: Variable; dim: string } {
  const [audio] = frame.dataVars.values();
  if (frame.dataVars.size !== 1) {
    throw unstorable(
      `a WAV file holds one variable, but got ${showNames(frame.dataVars.keys())}. Choose one with get(name).`,
    );
  }
  const { dims, dtype } = audio;
  const dim =
    dims.find((each) => each.toLowerCase() === "time") ??
    dims.find((each) => timeScaleOf(frame.labelsOf(each)) !== undefined) ??
    dims.find((each) => each !== "channel");
  if (dim !== undefined && dims.length <= 2 && isReal(dtype)) return { audio, dim };
  throw unstorable(
    `a WAV file holds real numbers along time and channel, but got ${dtype} along ${showNames(dims)}. Select or reduce the rest.`,
  );
}

/** The whole number of samples a second that puts every label within a quarter step of its place. */
function rateOf(labels: Variable | undefined, audio: Variable, dim: string): number {
  const refuse = (reason: string): never => {
    throw unstorable(`${reason}. Pass { sampleRate }, or resample.`);
  };
  if (!labels || labels.size < 2) {
    const { sample_rate: asRead } = audio.encoding;
    return typeof asRead === "number"
      ? asRead
      : refuse(`${show(dim)} has no labels that tell the sample rate`);
  }
  const scale = timeScaleOf(labels) ?? (labels.attrs.units === undefined ? 1000 : undefined);
  if (!scale || !(isTime(labels.dtype) || isReal(labels.dtype)))
    return refuse(`the labels of ${show(dim)} are not times`);
  const { data, size } = labels;
  const secondsAt = (i: number): number => ((Number(data[i]) - Number(data[0])) * scale) / 1000;
  const exact = (size - 1) / secondsAt(size - 1);
  const rate = Math.round(exact);
  const rounding = labels.dtype === "float32" ? 2 ** -23 * secondsAt(size - 1) : 0;
  for (let i = 0; i < size; i++) {
    if (
      rate > 0 &&
      Math.abs(secondsAt(i) - i / rate) <= 0.25 / rate + rounding &&
      Math.abs(exact / rate - 1) < 1e-3
    )
      continue;
    refuse(
      `a WAV file has a whole number of evenly spaced samples a second, but ${show(dim)} (${exact.toPrecision(6)} Hz on average) departs from that at position ${i}`,
    );
  }
  return rate;
}

export const writer: Writer<WavWriteOptions> = {
  streams: true,
  options: () => ({
    sampleFormat: is.oneOf(SAMPLE_FORMATS).optional(),
    sampleRate: is.int().min(1).optional(),
  }),
  async write(x, target, options) {
    const frame = tableFrame("save", x);
    const { audio, dim } = soundOf(frame);
    const {
      sampleFormat = formatAsRead(audio),
      sampleRate: rate = rateOf(frame.labelsOf(dim), audio, dim),
    } = options;
    const others = audio.dims.filter((each) => each !== dim);
    const [frames, channels] = [frame.sizeOf(dim), others.length > 0 ? frame.sizeOf(others[0]) : 1];
    const width = Number(sampleFormat.slice(-2)) / 8;
    const format = {
      tag: sampleFormat.startsWith("int") ? PCM : FLOAT,
      channels,
      rate,
      width,
      littleEndian: true,
    };
    if (channels < 1 || channels * width > 0xffff || channels * width * rate > 0xffffffff) {
      throw unstorable(
        `a WAV file cannot hold ${channels} channels of ${sampleFormat} at ${rate} Hz.`,
      );
    }
    const header = formatHeader(format, frames);
    const put = sampleWriter(format);
    await target.write(header);
    await target.stream([
      {
        array: reshape(audio.arrayOver([dim, ...others]), [frames, channels]),
        chunks: [
          Math.max(1, Math.min(frames, Math.floor(BLOCK_BYTES / channels / width))),
          channels,
        ],
        write({ start: [first] }, block) {
          const values = flatten(convert(block, "float64") as typeof block) as Float64Array;
          const bytes = new Uint8Array(values.length * width);
          const view = viewFields(bytes);
          for (let i = 0; i < values.length; i++) {
            if (put(view, i * width, values[i])) continue;
            const advice = Number.isNaN(values[i])
              ? "Fill the gaps with fillna"
              : 'That would be clipping: scale the signal into [-1, 1], or pass { sampleFormat: "float64" }';
            throw unstorable(
              `${sampleFormat} cannot hold ${values[i]}, at position ${first + Math.floor(i / channels)} of channel ${i % channels}. ${advice}.`,
            );
          }
          return target.write(bytes, header.length + first * channels * width);
        },
      },
    ]);
    const size = frames * channels * width;
    if (size % 2 === 1) await target.write(Uint8Array.of(0), header.length + size);
  },
};
