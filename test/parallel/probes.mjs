// Operations that show where and how often tasks run, and that fail on cue.
import { appendFileSync, existsSync, writeFileSync } from "node:fs";
import { threadId } from "node:worker_threads";
import { defineOperation } from "dimwise";
import { warn } from "dimwise/kit";

const local = { overlap: () => ({ before: 0, after: 0 }) };
const pause = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

/** Each sample becomes the id of the thread that met it. */
export const whichThread = defineOperation({
  name: "test.whichThread",
  ...local,
  run([input], output) {
    for (let k = 0; k < input.count; k++) output.write(k, input.read(k).fill(threadId));
  },
});

/** Gives zeros, and a warning for each piece. */
export const grumble = defineOperation({
  name: "test.grumble",
  ...local,
  run: (_inputs, _output, _params, { start }) => warn("GRUMBLE", `at ${start}`),
});

/**
 * Doubles a piece, and adds its process and its start to the file `log`. The piece that starts at `at`
 * throws, hangs or ends its thread, as `trouble` says, unless the file `cue` exists; it makes that
 * file first, unless it is to go on failing `always`.
 */
export const double = defineOperation({
  name: "test.double",
  ...local,
  run([input], output, { log, ms = 0, at, trouble, cue, always }, { start }) {
    if (log) appendFileSync(log, `${process.pid} ${start}\n`);
    pause(ms);
    if (start === at && !existsSync(cue)) {
      if (!always) writeFileSync(cue, String(process.pid));
      if (trouble === "throw") throw new Error("the disk is on fire");
      if (trouble === "exit") process.exit(7);
      pause(60_000);
    }
    for (let k = 0; k < input.count; k++)
      output.write(
        k,
        input.read(k).map((v) => 2 * v),
      );
  },
});
