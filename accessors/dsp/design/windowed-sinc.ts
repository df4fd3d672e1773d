import type { Band } from "./bilinear.js";

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

/**
 * SciPy's `firwin`: the ideal response under a window, scaled to a gain of 1 in the middle of the
 * first passband. Edges are fractions of the Nyquist frequency.
 */
export function windowedSinc(
  band: Band,
  edges: readonly number[],
  window: Float64Array,
): Float64Array {
  const fromZero = band === "lowpass" || band === "bandstop";
  const bounds = [...(fromZero ? [0] : []), ...edges, 1];
  const middle = (window.length - 1) / 2;
  const taps = window.map((weight, i) => {
    let ideal = 0;
    for (let k = 1; k < bounds.length; k += 2) {
      const [left, right] = [bounds[k - 1], bounds[k]];
      ideal += right * sinc(right * (i - middle)) - left * sinc(left * (i - middle));
    }
    return weight * ideal;
  });
  const at = fromZero ? 0 : band === "highpass" ? 1 : (edges[0] + edges[1]) / 2;
  const gain = taps.reduce((sum, tap, i) => sum + tap * Math.cos(Math.PI * (i - middle) * at), 0);
  return taps.map((tap) => tap / gain);
}
