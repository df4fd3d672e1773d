import type { Lanes } from "dimwise/kit";
import type { Workspace } from "./fft/workspace.js";
import { Segmenter, type Sweep } from "./segmenter.js";
import type { Segmenting } from "./segmenting.js";

/** What a segment yields: |X|^2; conj(X) Y; or, for a coherence, that product with |X|^2 and |Y|^2. */
export type Measure = "power" | "cross" | "moments";

export interface PowerParams extends Segmenting {
  readonly measure: Measure;
  /** A factor on every result. */
  readonly gain: number;
}

const DOUBLES = { power: 1, cross: 2, moments: 4 };

/** A running sum of the measure over segments. */
export class Tally {
  /** The doubles in a result. */
  readonly size: number;
  readonly #segmenter: Segmenter;
  readonly #sums: number;

  constructor(
    private readonly space: Workspace,
    private readonly params: PowerParams,
  ) {
    this.#segmenter = new Segmenter(space, params, params.measure === "power" ? 1 : 2);
    this.size = this.#segmenter.bins * DOUBLES[params.measure];
    this.#sums = space.allocate(this.size + 2);
    this.#clear();
  }

  sweep(inputs: readonly Lanes[], sweep: Sweep): Set<number> {
    return this.#segmenter.sweep(inputs, { ...sweep, squared: this.params.measure === "power" });
  }

  add(x: number, y: number): void {
    const { run } = this.space;
    const { bins } = this.#segmenter;
    const pairs = Math.ceil(bins / 2);
    if (this.params.measure === "power") return run.add(this.#sums, x, pairs);
    run.addCross(this.#sums, x, y, bins);
    if (this.params.measure === "cross") return;
    [x, y].forEach((at, k) => {
      run.square(at, bins);
      // An odd count leaves half a pair, which must add nothing to the next row.
      this.space.f64[at / 8 + bins] = 0;
      run.add(this.#sums + 8 * bins * (2 + k), at, pairs);
    });
  }

  /** Stores the sums times a factor in an output lane, and starts again. */
  drain(factor: number, output: Lanes, lane: number, start: number): void {
    this.store(this.#sums, factor, output, lane, start);
    this.#clear();
  }

  /** Stores the measure that lies at a pointer. */
  store(at: number, factor: number, output: Lanes, lane: number, start: number): void {
    const { measure, onesided, nfft, gain } = this.params;
    const values = this.space.view(at, this.size);
    // One side also holds the power of the other, but zero and Nyquist have no mirror image.
    const folded = onesided && measure !== "moments";
    const scale = factor * gain * (folded ? 2 : 1);
    this.space.run.scale(at, Math.ceil(this.size / 2), scale, scale);
    for (let part = 0; folded && part < DOUBLES[measure]; part++) {
      values[part] /= 2;
      if (nfft % 2 === 0) values[this.size - 1 - part] /= 2;
    }
    output.write(lane, values, start);
  }

  #clear(): void {
    this.space.view(this.#sums, this.size + 2).fill(0);
  }
}
