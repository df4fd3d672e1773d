import { type Dataset, dataset } from "dimwise";

const RATE = 4000;

/** Two seconds of a slow wave, under a rising whistle and three beeps for the filter to take out. */
export function sample(): Dataset {
  const time = Float64Array.from({ length: 2 * RATE }, (_, i) => i / RATE);
  const wave = (cycles: number): number => Math.sin(2 * Math.PI * cycles);
  const beep = (t: number): number => Math.max(0, -wave(1.5 * t + 0.25)) ** 8 * wave(1200 * t);
  const voltage = time.map(
    (t) =>
      wave(3 * t) + 0.3 * wave(50 * t + 450 * t * t) + 0.8 * beep(t) + 0.1 * (Math.random() - 0.5),
  );
  return dataset(
    { voltage: ["time", voltage, { units: "V" }] },
    { coords: { time: ["time", time, { units: "s" }] } },
  );
}
