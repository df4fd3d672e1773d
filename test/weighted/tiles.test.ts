// Sizes here cross the borders of tiles, and reach each way of reading weights.
import { dataArray, setOptions } from "dimwise";
import { describe, expect, onTestFinished, test } from "vitest";

function field(dims, shape) {
  let seed = 1;
  const next = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const length = shape.reduce((a, b) => a * b);
  const data = Float32Array.from({ length }, () => (next() < 0.3 ? NaN : 280 + 10 * next()));
  return dataArray(data, { dims, shape });
}

/** The mean and the variance of pairs of value and weight, by their definitions. */
function moments(pairs) {
  const kept = pairs.filter(([x, w]) => w !== 0 && !Number.isNaN(x));
  const average = (fn) =>
    kept.reduce((sum, [x, w]) => sum + w * fn(x), 0) / kept.reduce((sum, [, w]) => sum + w, 0);
  const mean = average((x) => x);
  return [mean, average((x) => (x - mean) ** 2)];
}

function expectMoments(weighted, dim, pairsOf) {
  const [means, variances] = [weighted.mean(dim).data, weighted.var(dim).data];
  means.forEach((mean, k) => {
    const expected = moments(pairsOf(k));
    expect(mean).toBeCloseTo(expected[0], 10);
    expect(variances[k]).toBeCloseTo(expected[1], 11);
  });
}

describe.each([true, false])("with simd %s", (simd) => {
  const check = (title, body) =>
    test(title, () => {
      const earlier = setOptions({ simd });
      onTestFinished(() => void setOptions(earlier));
      body();
    });

  for (const columns of [360, 131]) {
    check(`weights that hold for rows of ${columns} follow the definitions`, () => {
      const rows = Math.ceil(33_000 / columns);
      const size = rows * columns;
      const x = field(["time", "lat", "lon"], [8, rows, columns]);
      const w = Array.from({ length: rows }, (_, i) => (i === 2 ? 0 : 1 + Math.cos(i)));
      x.data[2 * columns + 50] = Infinity;
      expectMoments(x.weighted(dataArray(w, { dims: "lat" })), ["lat", "lon"], (k) =>
        Array.from({ length: size }, (_, i) => [x.data[k * size + i], w[Math.floor(i / columns)]]),
      );
    });
  }

  for (const [length, lanes] of [
    [1100, 18],
    [67, 2051],
    [18, 8195],
  ]) {
    check(`weights down ${lanes} columns of ${length} follow the definitions`, () => {
      const x = field(["time", "x"], [length, lanes]);
      const w = Array.from({ length }, (_, i) => (i % 5) / 3);
      expectMoments(x.weighted(dataArray(w, { dims: "time" })), "time", (k) =>
        w.map((weight, i) => [x.data[i * lanes + k], weight]),
      );
    });
  }
});
