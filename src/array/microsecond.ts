/** The one float64 that stands for the nearest microsecond, so that equal times compare equal. */
export function roundToMicrosecond(ms: number): number {
  const whole = Math.floor(ms);
  return Number.isFinite(ms) ? whole + Math.round((ms - whole) * 1000) / 1000 : ms;
}
