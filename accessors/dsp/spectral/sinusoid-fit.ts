import { defineOperation } from "dimwise/core";

interface Params {
  /** Radians to a unit of the positions. */
  readonly rates: readonly number[];
  readonly normalize: boolean;
  readonly floatingMean: boolean;
}

/** Keeps a fit finite where a sine or a cosine vanishes at every sample. */
const LEAST = 2 ** -53;

/** The power of the least-squares sinusoid, by Zechmeister and Kürster (2009), over the numbers in y. */
function fit(y: Float64Array, { cos, sin }: Phases, params: Params): number {
  let n = 0,
    sum = 0,
    c = 0,
    s = 0,
    cc = 0,
    cs = 0;
  for (let i = 0; i < y.length; i++) {
    if (Number.isNaN(y[i])) continue;
    n++;
    sum += y[i];
    c += cos[i];
    s += sin[i];
    cc += cos[i] * cos[i];
    cs += cos[i] * sin[i];
  }
  const [level, meanCos, meanSin] = params.floatingMean ? [sum / n, c / n, s / n] : [0, 0, 0];
  // The shift of phase that makes the cosine and the sine orthogonal over these samples.
  const spread = (2 * cc) / n - 1 - meanCos ** 2 + meanSin ** 2;
  const shift = Math.atan2(2 * (cs / n - meanCos * meanSin), spread) / 2;
  const [a, b] = [Math.cos(shift), Math.sin(shift)];
  let yy = 0,
    yu = 0,
    yv = 0,
    uu = 0,
    vv = 0;
  for (let i = 0; i < y.length; i++) {
    if (Number.isNaN(y[i])) continue;
    const u = a * (cos[i] - meanCos) + b * (sin[i] - meanSin);
    const v = a * (sin[i] - meanSin) - b * (cos[i] - meanCos);
    const value = y[i] - level;
    yy += value * value;
    yu += value * u;
    yv += value * v;
    uu += u * u;
    vv += v * v;
  }
  const explained = yu ** 2 / Math.max(uu, n * LEAST) + yv ** 2 / Math.max(vv, n * LEAST);
  return explained / (params.normalize ? yy : 2);
}

/** The cosine and the sine of a phase at each sample. */
class Phases {
  readonly cos: Float64Array;
  readonly sin: Float64Array;

  constructor(private readonly positions: Float64Array) {
    this.cos = new Float64Array(positions.length);
    this.sin = new Float64Array(positions.length);
  }

  set(rate: number): this {
    const { positions, cos, sin } = this;
    for (let i = 0; i < positions.length; i++) {
      cos[i] = Math.cos(rate * (positions[i] - positions[0]));
      sin[i] = Math.sin(rate * (positions[i] - positions[0]));
    }
    return this;
  }

  advance(by: Phases): void {
    const { cos, sin } = this;
    for (let i = 0; i < cos.length; i++) {
      const turned = cos[i] * by.cos[i] - sin[i] * by.sin[i];
      sin[i] = sin[i] * by.cos[i] + cos[i] * by.sin[i];
      cos[i] = turned;
    }
  }
}

/** On an even grid, each frequency's phases follow from the last one's. This often they start afresh. */
const RESTART = 32;

/** How many samples are held at once, so that their lanes can share each table of sines. */
const HELD = 2 ** 18;

export const fitSinusoids = defineOperation<Params>({
  name: "dsp.lombScargle",
  shape: (_, { rates }) => [rates.length],
  scratch: (length) => 8 * (6 * length + HELD),
  run([input, times], output, params) {
    const positions = times.read(0);
    const { rates } = params;
    const step = (rates[rates.length - 1] - rates[0]) / (rates.length - 1);
    const even = rates.every(
      (rate, k) => Math.abs(rates[0] + k * step - rate) <= 2e-15 * Math.abs(rate),
    );
    const [phases, steps] = [new Phases(positions), even && new Phases(positions).set(step)];
    const group = Math.ceil(HELD / input.length);
    for (let first = 0; first < input.count; first += group) {
      const count = Math.min(group, input.count - first);
      const lanes = Array.from({ length: count }, (_, k) => input.read(first + k));
      rates.forEach((rate, bin) => {
        if (steps && bin % RESTART !== 0) phases.advance(steps);
        else phases.set(rate);
        lanes.forEach((y, k) => output.set(first + k, bin, fit(y, phases, params)));
      });
    }
  },
});
