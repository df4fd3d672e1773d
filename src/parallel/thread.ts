// What each thread of a pool runs.
import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import { faultOf, type Outcome } from "./fault.js";
import { buffersOf, type Job, type Packed } from "./job.js";
import { runJob } from "./run-job.js";
import { loadToolkits } from "./toolkits.js";

export interface Request {
  /** Without one, the thread only loads its toolkits. */
  readonly job?: Job;
  readonly inputs: readonly Packed[];
}

let loaded: Promise<void> | undefined;

export default async function serve({ job, inputs }: Request): Promise<unknown> {
  try {
    await (loaded ??= loadToolkits(workerData as string[]));
    const outputs = job ? await runJob(job, inputs) : [];
    const value: Outcome<Packed> = { outputs };
    return move({ [transferableSymbol]: buffersOf(outputs), [valueSymbol]: value });
  } catch (error) {
    return { fault: faultOf(error) };
  }
}
