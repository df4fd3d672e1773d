import { bytesOf } from "../../array/dtype.js";
import { rowMajorStrides } from "../../array/shape.js";
import { coalesce, popAxis } from "../../array/walk.js";
import type { Region } from "../stored.js";
import { type Declaration, dtypeOf, inRecords } from "./header.js";

/** Runs that lie closer than this are moved together with what is between them. */
const MAX_GAP = 1 << 15;
const MAX_SPAN = 1 << 21;

/** A stretch of the file that holds some runs of a region's bytes. */
export interface Span {
  readonly offset: number;
  readonly length: number;
  /** Where its first run belongs among the region's bytes. The others follow it there. */
  readonly at: number;
  readonly runLength: number;
  /** Where each run starts within the span. */
  readonly runs: readonly number[];
}

/** The stretches of the file that hold a region of a variable. */
export function* spansOf(
  variable: Declaration,
  recordSize: number,
  region: Region,
): Generator<Span> {
  const width = bytesOf(dtypeOf(variable.type));
  const steps = rowMajorStrides([...variable.dims.map(({ length }) => length), width]);
  if (inRecords(variable)) steps[0] = recordSize;
  const base = region.start.reduce((sum, start, axis) => sum + start * steps[axis], variable.begin);
  const axes = coalesce(
    [...region.shape, width].map((size, axis) => ({ size, strides: [steps[axis]] })),
  );
  const runLength = axes.at(-1)?.strides[0] === 1 ? popAxis(axes, 1).size : 1;
  const total = axes.reduce((count, { size }) => count * size, 1);
  const offsetOf = (run: number): number => {
    let offset = base;
    for (let axis = axes.length - 1; axis >= 0; axis--) {
      const { size, strides } = axes[axis];
      offset += (run % size) * strides[0];
      run = Math.floor(run / size);
    }
    return offset;
  };
  for (let run = 0; run < total;) {
    const [at, offset, runs] = [run * runLength, offsetOf(run), [0]];
    let length = runLength;
    for (run++; run < total && runLength < MAX_GAP; run++) {
      const next = offsetOf(run) - offset;
      if (next - length > MAX_GAP || next + runLength > MAX_SPAN) break;
      runs.push(next);
      length = next + runLength;
    }
    yield { offset, length, at, runLength, runs };
  }
}
