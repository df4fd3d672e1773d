import type { Lanes } from "dimwise/kit";
import type { Workspace } from "./fft/workspace.js";
import { Segmenter, type Sweep } from "./segmenter.js";
import type { Segmenting } from "./segmenting.js";

/** What a segment yields: |X|^2; conj(X) Y; or, for a coherence, that product with |X|^2 and |Y|^2. */
export type Measure = "power" | "cross" | "moments";

export interface PowerParams extends Segmenting {
  readonly measure: Measure;
  /** A positive factor on every result. */
  readonly gain: number;
}

const DOUBLES = { power: 1, cross: 2, moments: 4 };

/** A running sum of the measure over segments. */
export class Tally {
  /** The doubles in a result. */
  readonly size: number;
  readonly #segmenter: Segmenter;
  readonly #sums: number;
  /** Whether one side of the spectrum also holds the power of the other. */
  readonly #folded: boolean;

  constructor(
    private readonly space: Workspace,
    private readonly params: PowerParams,
  ) {
    const { measure, onesided, gain } = params;
    this.#folded = onesided && measure !== "moments";
    const factor = Math.sqrt(this.#folded ? 2 * gain : gain);
    this.#segmenter = new Segmenter(space, params, measure === "power" ? 1 : 2, factor);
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
    this.space.run.scale(this.#sums, Math.ceil(this.size / 2), factor, factor);
    this.store(this.#sums, 1, output, lane, start);
    this.#clear();
  }

  /** Stores the measures that lie in so many rows from a pointer on. */
  store(at: number, rows: number, output: Lanes, lane: number, start: number): void {
    const [{ measure, nfft }, { size }] = [this.params, this];
    const values = this.space.view(at, rows * size);
    // Zero and Nyquist have no mirror image.
    for (let row = 0; this.#folded && row < values.length; row += size) {
      for (let part = 0; part < DOUBLES[measure]; part++) {
        values[row + part] /= 2;
        if (nfft % 2 === 0) values[row + size - 1 - part] /= 2;
      }
    }
    output.write(lane, values, start);
  }

  #clear(): void {
    this.space.view(this.#sums, this.size + 2).fill(0);
  }
}
