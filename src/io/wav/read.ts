import { DenseArray } from "../../array/dense.js";
import type { DType } from "../../array/dtype.js";
import type { Reader } from "../format.js";
import { type Bytes, viewFields } from "../source/bytes.js";
import type { StoredVariable } from "../stored.js";
import { A_LAW, FLOAT, MU_LAW, readHeader, type WavHeader } from "./header.js";
import { sampleReader } from "./samples.js";

const BLOCK_BYTES = 1 << 20;

function sampleFormatOf({ tag, width }: WavHeader): string {
  if (tag === MU_LAW || tag === A_LAW) return tag === MU_LAW ? "mulaw" : "alaw";
  return `${tag === FLOAT ? "float" : width === 1 ? "uint" : "int"}${8 * width}`;
}

function audioOf(header: WavHeader, bytes: Bytes): StoredVariable {
  const { tag, width, channels, frames, offset, rate } = header;
  const dtype = tag === FLOAT && width === 4 ? "float32" : "float64";
  const frame = width * channels;
  const sampleAt = sampleReader(header);
  return {
    dims: ["time", "channel"],
    dtype,
    shape: [frames, channels],
    encoding: { sample_rate: rate, sample_format: sampleFormatOf(header) },
    scratch: BLOCK_BYTES,
    async read({ start, shape }, signal, into = new DenseArray(dtype, shape)) {
      const samples = into.storage as Float64Array | Float32Array;
      const most = Math.floor(BLOCK_BYTES / frame);
      const buffer = new Uint8Array(Math.min(most, shape[0]) * frame);
      const view = viewFields(buffer);
      for (let done = 0, next = into.offset; done < shape[0]; done += most) {
        const block = buffer.subarray(0, Math.min(most, shape[0] - done) * frame);
        await bytes.readInto(block, offset + (start[0] + done) * frame, signal);
        for (let at = start[1] * width; at < block.length; at += frame) {
          for (let k = 0; k < shape[1]; k++) samples[next++] = sampleAt(view, at + k * width);
        }
      }
      return into;
    },
  };
}

/** The labels 0, 1 / rate, 2 / rate and so on. */
function counting(dim: string, dtype: DType, length: number, rate: number): StoredVariable {
  return {
    dims: [dim],
    dtype,
    shape: [length],
    async read({ start: [first], shape }) {
      const labels = new DenseArray(dtype, shape);
      const values = labels.storage as Float64Array;
      for (let i = 0; i < values.length; i++) values[i] = (first + i) / rate;
      return labels;
    },
  };
}

export const reader: Reader = {
  async read(source) {
    const bytes = await source.open();
    const header = await readHeader(source, bytes);
    const variables = new Map([
      ["audio", audioOf(header, bytes)],
      [
        "time",
        { ...counting("time", "float64", header.frames, header.rate), attrs: { units: "s" } },
      ],
      ["channel", counting("channel", "int32", header.channels, 1)],
    ]);
    return { groups: new Map([["/", { variables }]]) };
  },
};
