// A toolkit as an outsider would write it, with each kind of kernel.
import { defineOperation, defineReduction } from "dimwise";

/** y[i] = x[i] + decay * y[i - 1], forward, backward, or forward and then backward. */
export const smear = defineOperation({
  name: "test.smear",
  carry: ({ direction }) => ({ size: 1, direction, minLength: 2 }),
  run([input], output, { decay, direction }, { forward, backward, stateOnly }) {
    for (let k = 0; k < input.count; k++) {
      const lane = input.read(k);
      const sweep = (state) => lane.forEach((v, i) => (lane[i] = state[k] = v + decay * state[k]));
      if (direction !== "backward") sweep(forward);
      if (stateOnly) continue;
      if (direction !== "forward") {
        lane.reverse();
        sweep(backward);
        lane.reverse();
      }
      output.write(k, lane);
    }
  },
});

/** The first and last sample of each window. */
export const ends = defineOperation({
  name: "test.ends",
  shape: ([n], { window, hop }) => [Math.max(0, Math.floor((n - window) / hop) + 1), 2],
  overlap: ({ window, hop }) => ({ before: 0, after: Math.max(0, window - hop), inputStep: hop }),
  run([input], output, { window, hop }) {
    for (let k = 0; k < input.count; k++) {
      for (let i = 0; i < output.length; i++) {
        output.set(k, i, input.get(k, (i >> 1) * hop + (i % 2) * (window - 1)));
      }
    }
  },
});

/** The samples as the digits of a number in base -1/2: any change of order changes it. */
export const digits = defineReduction({
  name: "test.digits",
  ordered: true,
  start: () => [0, 1],
  add(state, [input]) {
    for (let k = 0; k < input.count; k++) {
      for (const v of input.read(k)) {
        state[2 * k] += v * state[2 * k + 1];
        state[2 * k + 1] *= -0.5;
      }
    }
  },
  merge(state, later) {
    for (let k = 0; k < state.length; k += 2) {
      state[k] += later[k] * state[k + 1];
      state[k + 1] *= later[k + 1];
    }
  },
  finish(state, output) {
    for (let k = 0; k < output.count; k++) output.set(k, 0, state[2 * k]);
  },
});

/** Changes nothing, but refuses a sample over the limit. */
export const atMost = defineOperation({
  name: "test.atMost",
  overlap: () => ({ before: 0, after: 0 }),
  run([input], output, { limit }, context) {
    for (let k = 0; k < input.count; k++) {
      const lane = input.read(k);
      const at = lane.findIndex((v) => v > limit);
      if (at >= 0) context.fail(k, at, "TOO_LARGE", "A sample is too large", "Clip it.");
      output.write(k, lane);
    }
  },
});
