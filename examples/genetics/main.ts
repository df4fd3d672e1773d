import { Calls, callsToHaplotypes, heterozygosity } from "./index.js";

console.log(Calls.summary());

// prettier-ignore
const calls = [
  [[0, 0], [0, 1], [1, 1]],
  [[1, 0], [-1, -1], [0, 1]],
];
const cohort = Calls.create(
  { calls },
  {
    coords: { position: [1200, 3400], sample: ["s1", "s2", "s3"] },
    attrs: { build: "GRCh38", phased: true },
  },
);

console.log(cohort.genetics.alleleFrequencies());
console.log(cohort.genetics.callRate("sample"));
console.log(cohort.pipe(heterozygosity));
console.log(cohort.pipe(callsToHaplotypes));
