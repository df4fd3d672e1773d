import { dataArray, dataset, slice } from "dimwise";
import { encode, openDataset } from "dimwise/io";
import { describe, expect, it } from "vitest";
import { formatHeader } from "../../src/io/wav/header.js";
import { collectWarnings } from "../failure.js";

/** A file of 8000 Hz, built field by field. */
function wav(
  {
    id = "RIFF",
    tag = 1,
    channels = 1,
    width = 2,
    bits = 8 * width,
    size = undefined,
    before = [],
  },
  data,
) {
  const int = (value, length) => {
    const bytes = Array.from({ length }, (_, k) => Math.floor(value / 256 ** k) % 256);
    return id === "RIFX" ? bytes.reverse() : bytes;
  };
  const text = (chars) => [...Buffer.from(chars)];
  const format = [
    int(tag, 2),
    int(channels, 2),
    int(8000, 4),
    int(8000 * channels * width, 4),
    int(channels * width, 2),
    int(bits, 2),
  ].flat();
  const body = [
    text("WAVE"),
    before,
    text("fmt "),
    int(16, 4),
    format,
    text("data"),
    int(size ?? data.length, 4),
    data,
  ].flat();
  return Uint8Array.from([text(id), int(body.length, 4), body].flat());
}

const samplesOf = async (bytes, options?) => [
  ...(await openDataset(bytes, options)).get("audio").data,
];
const sound = (rows, rate = 8000) =>
  dataArray(rows, {
    dims: ["time", "channel"],
    coords: { time: ["time", rows.map((_, i) => i / rate), { units: "s" }] },
  });

describe("reading WAV", () => {
  it("gives audio(time, channel), with time in seconds", async () => {
    const ds = await openDataset(wav({ channels: 2 }, [0, 0x80, 0xff, 0x7f, 0, 0x40, 0, 0]));
    expect(ds.get("audio").values).toEqual([
      [-1, 32767 / 32768],
      [0.5, 0],
    ]);
    expect(ds.get("audio").dims).toEqual(["time", "channel"]);
    expect([ds.coords.time.values, ds.coords.time.attrs, ds.coords.channel.values]).toEqual([
      [0, 1 / 8000],
      { units: "s" },
      [0, 1],
    ]);
  });

  it.each([
    ["unsigned bytes", { width: 1 }, [0, 128, 255], [-1, 0, 127 / 128]],
    ["24 bits", { width: 3 }, [0, 0, 0x80, 1, 0, 0], [-1, 2 ** -23]],
    ["big-endian 24 bits", { id: "RIFX", width: 3 }, [0xc0, 0, 0, 0, 0, 1], [-0.5, 2 ** -23]],
    ["12 bits in two bytes", { bits: 12 }, [0xf0, 0x7f], [2047 / 2048]],
    [
      "64 bits, whose top stays below 1",
      { width: 8 },
      [255, 255, 255, 255, 255, 255, 255, 127],
      [1 - 2 ** -53],
    ],
    ["floats", { tag: 3, width: 4 }, [0, 0, 0xc0, 0x3f], [1.5]],
    // The ends of the tables in ITU-T G.711.
    [
      "µ-law",
      { tag: 7, width: 1 },
      [0xff, 0xfe, 0x80, 0],
      [0, 2 / 8192, 8031 / 8192, -8031 / 8192],
    ],
    [
      "A-law",
      { tag: 6, width: 1 },
      [0xd5, 0x55, 0xaa, 0x2a],
      [1 / 4096, -1 / 4096, 4032 / 4096, -4032 / 4096],
    ],
    [
      "past a chunk of odd length",
      { before: [...Buffer.from("LIST"), 1, 0, 0, 0, 7, 0] },
      [0, 0x40],
      [0.5],
    ],
    [
      "RF64",
      {
        id: "RF64",
        size: 0xffffffff,
        before: [
          ...Buffer.from("ds64"),
          16,
          0,
          0,
          0,
          ...new Array(8).fill(0),
          2,
          ...new Array(7).fill(0),
        ],
      },
      [0, 0x40, 9, 9],
      [0.5],
    ],
    ["no samples", {}, [], []],
  ])("reads %s", async (_, format, data, values) => {
    expect(await samplesOf(wav(format, data))).toEqual(values);
  });

  it("reads to the end, and says so, when a writer to a pipe left no length", async () => {
    const warnings = collectWarnings();
    expect(await samplesOf(wav({ size: 0xffffffff }, [0, 0x40, 0, 0xc0]))).toEqual([0.5, -0.5]);
    expect(warnings.map(({ code }) => code)).toEqual(["UNFINISHED_FILE"]);
  });

  it.each([
    [
      { size: 2_000_000_000 },
      /byte 36: the header promises 2000000000 bytes of samples, but 4 follow/,
    ],
    [{ tag: 0x55 }, /compressed \(format 0x55\)/],
    [{ channels: 0 }, /byte 12: 0 channels/],
    [{ channels: 3 }, /no whole number of frames/],
  ])("refuses %j", async (format, message) => {
    await expect(openDataset(wav(format, [0, 0, 0, 0]))).rejects.toThrow(message);
  });

  it("reads only the chunks that a selection needs", async () => {
    const rows = Array.from({ length: 50_000 }, (_, i) => [(i % 1000) / 1024, -(i % 7) / 8 + 0]);
    let bytesRead = 0;
    const blob = new (class extends Blob {
      slice(start, end) {
        bytesRead += end - start;
        return super.slice(start, end);
      }
    })([await encode(sound(rows), "wav")]);
    const lazy = await openDataset(blob, { chunks: { time: 1000 }, dropVariables: ["time"] });
    const part = await lazy
      .get("audio")
      .isel({ time: slice(30_500, 30_503), channel: 1 })
      .compute();
    expect(part.values).toEqual(rows.slice(30_500, 30_503).map((row) => row[1]));
    expect(bytesRead).toBeLessThan(10_000);
    expect(lazy.get("audio").encoding.sample_rate).toBe(8000);
  });
});

describe("writing WAV", () => {
  const rows = [
    [-1, 0.5, 0],
    [0.25, -0.125, 2 ** -15],
    [0, 0, 0.75],
  ];

  it("writes the plain 44-byte header for 16 bits", async () => {
    expect(await encode(sound([[0.5], [-1]]), "wav")).toEqual(wav({}, [0, 0x40, 0, 0x80]));
  });

  it.each(["int16", "int24", "float32", "float64"] as const)(
    "keeps samples and their format as %s",
    async (sampleFormat) => {
      const bytes = await encode(sound(rows, 44_100).transpose(["channel", "time"]), "wav", {
        sampleFormat,
      });
      const ds = await openDataset(bytes);
      expect([ds.get("audio").values, ds.coords.time.values[1], bytes.length % 2]).toEqual([
        rows,
        1 / 44_100,
        0,
      ]);
      expect(await encode(ds, "wav")).toEqual(bytes);
      expect(await encode(ds.chunk({ time: 2, channel: 1 }), "wav")).toEqual(bytes);
    },
  );

  it("takes the rate from datetimes, or from its option", async () => {
    const x = dataArray([0, 1, 0], {
      dims: "t",
      coords: { t: [new Date(0), new Date(4), new Date(8)] },
    });
    expect((await openDataset(await encode(x, "wav"))).coords.time.values).toEqual([
      0, 0.004, 0.008,
    ]);
    expect(await samplesOf(await encode(x.dropVars("t"), "wav", { sampleRate: 10 }))).toEqual([
      0,
      32767 / 32768,
      0,
    ]);
  });

  it("becomes RF64 past 4 GB", () => {
    const header = Buffer.from(
      formatHeader({ tag: 1, channels: 2, rate: 8000, width: 2, littleEndian: true }, 2 ** 31),
    );
    expect([header.toString("latin1", 0, 4), header.toString("latin1", 12, 16)]).toEqual([
      "RF64",
      "ds64",
    ]);
    expect([20, 28, 36].map((at) => header.readBigUInt64LE(at))).toEqual([
      2n ** 33n + 72n,
      2n ** 33n,
      2n ** 31n,
    ]);
  });

  it.each([
    [
      "clipping",
      sound([[0], [1.01]]),
      /int16 cannot hold 1.01, at position 1 of channel 0.*clipping/,
    ],
    ["a gap", sound([[NaN], [0]]), /fillna/],
    ["a rate that is not whole", sound([[0], [0]], 2.5), /2.50000 Hz.*sampleRate/],
    [
      "uneven times",
      dataArray([0, 0, 0], { dims: "time", coords: { time: [0, 0.5, 2] } }),
      /position 1/,
    ],
    ["no rate", dataArray([0, 0], { dims: "time" }), /sampleRate/],
    ["two variables", dataset({ a: sound(rows), b: sound(rows) }), /one variable/],
  ])("refuses %s", async (_, x, message) => {
    await expect(encode(x, "wav")).rejects.toThrow(message);
  });
});
