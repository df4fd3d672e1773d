// What each thread of a pool runs.
import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import { setWarningHandler, type Warning } from "../errors/warnings.js";
import { confine } from "../io/confinement.js";
import { faultOf, type Outcome } from "./fault.js";
import { buffersOf, type Job, type Packed } from "./job.js";
import { Roots } from "./roots.js";
import { runJob } from "./run-job.js";
import { loadToolkits } from "./toolkits.js";

export interface ThreadSettings {
  readonly toolkits: readonly string[];
  /** The folders and URLs that it is confined to, if it is. */
  readonly roots?: readonly string[];
}

/**
 * A buffer that stayed with its receiver would be garbage there, and cost its sender page faults.
 * So a request brings buffers for the outputs, and the response takes back those of the inputs.
 */
interface Spares {
  readonly spares: readonly ArrayBuffer[];
}

export interface Request extends Spares {
  /** Without one, the thread only loads its toolkits. */
  readonly job: Job | undefined;
  readonly inputs: readonly Packed[];
}

export interface Response extends Spares {
  readonly outcome: Outcome<Packed>;
}

/** They go with the next response, to the program's own handler. */
const warnings: Warning[] = [];

async function setUp({ toolkits, roots }: ThreadSettings): Promise<void> {
  await loadToolkits(toolkits);
  setWarningHandler((warning) => warnings.push(warning));
  const bounds = roots && (await Roots.of(roots));
  if (bounds) confine((location) => bounds.require(location));
}

let ready: Promise<void> | undefined;

export default async function serve({ job, inputs, spares }: Request): Promise<unknown> {
  try {
    await (ready ??= setUp(workerData as ThreadSettings));
    const outputs = job ? await runJob(job, inputs, spares) : [];
    const leaving = buffersOf(outputs);
    const spent = buffersOf(inputs).filter((buffer) => !leaving.includes(buffer));
    const response: Response = {
      outcome: { outputs, warnings: warnings.splice(0) },
      spares: spent,
    };
    return move({ [transferableSymbol]: [...leaving, ...spent], [valueSymbol]: response });
  } catch (error) {
    return { outcome: { fault: faultOf(error) }, spares: [] } satisfies Response;
  }
}
