import { dataset } from "dimwise";
import { expect, test } from "vitest";
import * as genetics from "../../examples/genetics/index.js";
import { failure } from "../failure.js";

const { Calls, Probabilities } = genetics;
const options = {
  coords: { position: [10, 20], sample: ["c", "a", "d", "b"] },
  attrs: { build: "38", phased: true },
};
// prettier-ignore
const cohort = Calls.create({ calls: [
  [[0, 0], [0, 1], [1, 0], [0, 0]],
  [[1, 1], [-1, -1], [0, 1], [1, -1]],
] }, options);

test("counts, frequencies, call rates and heterozygosity are those worked out on paper", () => {
  expect(cohort.genetics.alleleCounts().values).toEqual([
    [6, 2],
    [1, 4],
  ]);
  expect(cohort.genetics.alleleFrequencies().sel({ allele: "alt" }).values).toEqual([2 / 8, 4 / 5]);
  expect(cohort.genetics.callRate().values).toEqual([1, 2 / 4]);
  expect(cohort.genetics.callRate("sample").values).toEqual([1, 0.5, 1, 0.5]);
  expect(cohort.genetics.heterozygosity().values).toEqual([2 / 4, 1 / 2]);
  expect(cohort.pipe(genetics.heterozygosity).identical(cohort.genetics.heterozygosity())).toBe(
    true,
  );
});

test("calls become probabilities, and confident probabilities calls", () => {
  const third = [1 / 3, 1 / 3, 1 / 3];
  expect(
    genetics.callsToProbabilities(cohort).get("probability").isel({ variant: 1 }).values,
  ).toEqual([[0, 0, 1], third, [0, 1, 0], third]);
  // prettier-ignore
  const row = [[0.95, 0.05, 0], [0.02, 0.97, 0.01], [0, 0.1, 0.9], [0.5, 0.5, 0]];
  const calls = genetics.probabilitiesToCalls(
    Probabilities.create({ probability: [row, row] }, options),
  );
  expect(calls.get("calls").isel({ variant: 0 }).values).toEqual([
    [0, 0],
    [0, 1],
    [1, 1],
    [-1, -1],
  ]);
  expect(
    failure(() =>
      Probabilities.create({ probability: [row, [...row.slice(1), [1, 1, 0]]] }, options),
    ).message,
  ).toContain("sums to 1");
});

test("phased calls become haplotypes and come back", () => {
  const haplotypes = genetics.callsToHaplotypes(cohort);
  expect(haplotypes.get("alleles").isel({ variant: 0 }).values).toEqual([0, 0, 0, 1, 1, 0, 0, 0]);
  expect(genetics.haplotypesToCalls(haplotypes).identical(cohort)).toBe(true);
  expect(
    failure(() => genetics.haplotypesToCalls(haplotypes.isel({ haplotype: [0, 1, 2] }))).code,
  ).toBe("MISALIGNED");
  expect(
    failure(() => genetics.callsToHaplotypes(cohort.assignAttrs({ phased: false }))).code,
  ).toBe("NOT_PHASED");
});

test("the accessor refuses other data with the schema's message", () => {
  expect(failure(() => dataset({ v: 1 }).genetics).message).toMatch(
    /"genetics"[^]*dataVars.calls: missing/,
  );
});
