import { dataArray, dataset, designFilter, slice, streamingFilter } from "dimwise";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectRefusal, noise, signal } from "./signals.js";

const design = (options) => designFilter({ sampleRate: 1 }, "lowpass", 0.2, options);
const FILTERS = [
  ["sections", design({ order: 5 })],
  ["taps", design({ design: "fir", taps: 99 })],
] as const;

test.each(FILTERS)(
  "a stream through %s equals one pass to the last bit, however it is cut",
  (_, filter) => {
    // The silence lets the state die away, which must happen at the same sample.
    const data = noise(3 * 4000).fill(0, 900, 10_000);
    const x: any = dataArray(data, { dims: ["time", "channel"], shape: [4000, 3] });
    const whole = x.dsp.filter(filter, { zeroPhase: false }).data;
    const holds = (cuts) => {
      const [live, borders] = [streamingFilter(filter), [0, ...cuts.sort((a, b) => a - b), 4000]];
      const blocks = borders
        .slice(1)
        .map((end, k) => live.push(x.isel({ time: slice(borders[k], end) })));
      expect(
        blocks.flatMap((block: any) => [...block.data]).findIndex((y, i) => y !== whole[i]),
      ).toBe(-1);
    };
    const cuts = fc.array(fc.integer({ min: 0, max: 4000 }), { maxLength: 8 });
    fc.assert(fc.property(cuts, holds), { seed: 1, numRuns: 10, examples: [[[0, 1, 1, 2, 3]]] });
  },
);

test("a stream takes bare lists, and starts again after reset", () => {
  const live = streamingFilter({ sections: [[1, 0, 0, 1, -0.5, 0]] });
  expect([...live.push([1, 0]), ...live.push(Int16Array.of(0))]).toEqual([1, 0.5, 0.25]);
  live.reset();
  expect([...live.push([4])]).toEqual([4]);
});

test("a stream keeps a state for each variable of a Dataset", () => {
  const live = streamingFilter({ taps: [1, 1] });
  live.push(dataset({ a: ["time", [1]], b: ["time", [10]] }));
  const { a, b, note } = live.push(
    dataset({ a: ["time", [2]], b: ["time", [20]], note: ["time", ["ok"]] }),
  ).dataVars;
  expect([a.values, b.values, note.values]).toEqual([[3], [30], ["ok"]]);
});

test.each(FILTERS)(
  "a block with a NaN is refused, and leaves the state of %s as it was",
  (_, filter) => {
    const live = streamingFilter(filter);
    live.push([1, 2]);
    expectRefusal(() => live.push([3, NaN]), "MISSING_VALUES", "sample 3");
    expectRefusal(() => live.push([NaN]), "MISSING_VALUES", "sample 2");
    expect(live.push([3])[0]).toBe(
      signal([1, 2, 3]).dsp.filter(filter, { zeroPhase: false }).data[2],
    );
  },
);

test("a stream refuses other lanes than its first block had, and chunked data", () => {
  const block = (channel) =>
    dataArray([channel.map(() => 1)], { dims: ["time", "channel"], coords: { channel } });
  const live = streamingFilter({ taps: [1, 1] });
  live.push(block(["l", "r"]));
  expectRefusal(() => live.push(block(["l"])), "SHAPE_MISMATCH", "channel: 1", "channel: 2");
  expectRefusal(() => live.push(block(["r", "l"])), "SHAPE_MISMATCH", "other labels");
  expectRefusal(() => live.push(block(["l", "r"]).chunk({ time: 1 })), "NOT_COMPUTED");
  expect(live.push(block(["l", "r"])).values).toEqual([[2, 2]]);
});
