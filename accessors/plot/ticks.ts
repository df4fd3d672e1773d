// Round numbers to mark an axis with.

export interface Tick {
  readonly value: number;
  readonly text: string;
}

/** The least of 1, 2 and 5 times a power of ten that is at least `rough`. */
export function roundStep(rough: number): number {
  const power = Math.floor(Math.log10(rough));
  return [1, 2, 5, 10].map((m) => Number(`${m}e${power}`)).find((step) => step >= rough) ?? rough;
}

/** The multiples of a step from `low` to `high`. */
export function multiples(low: number, high: number, step: number): number[] {
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  // Rounding makes 3 * 0.1 the 0.3 that a reader, and a value on a bin's edge, takes it for.
  return Array.from({ length: last - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(15)),
  );
}

const isPlain = (size: number): boolean => size >= 1e-3 && size < 1e6;

function write(value: number, plain: boolean, decimals?: number): string {
  const inFull = decimals === undefined ? String(value) : value.toFixed(decimals);
  const text = plain ? inFull : value === 0 ? "0" : value.toExponential().replace("+", "");
  return text.replaceAll("-", "−");
}

export function linearTicks(low: number, high: number, count: number, whole = false): Tick[] {
  const step = Math.max(whole ? 1 : 0, roundStep((high - low) / count));
  const size = Math.max(-low, high);
  // Large numbers that lie close together are shorter in full.
  const plain = isPlain(size) || (size > 1 && step < 1e4);
  const decimals = plain ? Math.max(0, -Math.floor(Math.log10(step))) : 0;
  return multiples(low, high, step).map((value) => ({
    value,
    text: write(value, plain, decimals),
  }));
}

export function logTicks(low: number, high: number, count: number): Tick[] {
  const [first, last] = [Math.log10(low), Math.log10(high)];
  if (last - first < 1) return linearTicks(low, high, count);
  const powers = multiples(Math.floor(first), last, Math.ceil((last - first) / count));
  const mantissas = 3 * (last - first) <= count || last - first < 2 ? [1, 2, 5] : [1];
  const values = powers
    .flatMap((power) => mantissas.map((m) => Number(`${m}e${power}`)))
    .filter((value) => value >= low && value <= high);
  const plain = values.every(isPlain);
  return values.map((value) => ({ value, text: write(value, plain) }));
}
