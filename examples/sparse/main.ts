import { concat, dataArray, slice } from "dimwise";
import { SparseArray } from "./index.js";

// Ten links from each of 100,000 pages. Dense, this would take 80 GB.
const n = 100_000;
const entries = SparseArray.build([n, n], (add) => {
  for (let from = 0; from < n; from++)
    for (let k = 1; k <= 10; k++) add(from * n + ((from * k + k) % n), 1);
});
const links = dataArray(entries, { dims: ["from", "to"], name: "links" });
const rank = dataArray(new Float64Array(n).fill(1 / n), { dims: "from" });
const newPage = dataArray(new Float64Array(n).fill(1, 0, 3), {
  dims: ["from", "to"],
  shape: [1, n],
});

console.log(links.isel({ from: slice(0, 50_000) }).multiply(0.1));
console.log("Links, with a dense row joined on:", concat([links, newPage], "from").sum().item());
console.log(
  "Rank passed on:",
  links
    .divide(10)
    .weighted(rank)
    .sum("from")
    .isel({ to: slice(0, 4) }).values,
);
