// A program that computes on a cluster for a long time. After a failure it prints the error's code,
// and ends with status 1 if anything then keeps it alive.
import { dataArray } from "dimwise";
import { cluster } from "dimwise/parallel";
import { double } from "../parallel/probes.mjs";

const [redis, log] = process.argv.slice(2);
const x = dataArray(new Float64Array(1000), { dims: "time" }).chunk(1);
await double(x, { dim: "time", params: { log, ms: 100 } })
  .compute({ executor: cluster({ redis, timeout: "1 s" }) })
  .catch(({ code }) => console.log(code));
setTimeout(() => process.exit(1), 1500).unref();
