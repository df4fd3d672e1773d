import { A_LAW, FLOAT, MU_LAW, type WavFormat } from "./header.js";

/** The largest float64 below 1, to which the top of a sample of over 53 bits is held. */
const BELOW_ONE = 1 - 2 ** -53;

// ITU-T G.711: a sign, a segment of three bits and a step of four, with some bits inverted.
function expandMuLaw(byte: number): number {
  const magnitude = ((2 * (~byte & 15) + 33) << ((~byte >> 4) & 7)) - 33;
  return (byte & 128 ? magnitude : 0 - magnitude) / 8192;
}

function expandALaw(byte: number): number {
  const [segment, step] = [((byte ^ 0x55) >> 4) & 7, (byte ^ 0x55) & 15];
  const magnitude = segment === 0 ? 2 * step + 1 : (2 * step + 33) << (segment - 1);
  return (byte & 128 ? magnitude : -magnitude) / 4096;
}

/** A function that reads the sample at a byte, with integers scaled into [-1, 1). */
export function sampleReader({
  tag,
  width,
  littleEndian,
}: WavFormat): (view: DataView, at: number) => number {
  if (tag === MU_LAW) return (view, at) => expandMuLaw(view.getUint8(at));
  if (tag === A_LAW) return (view, at) => expandALaw(view.getUint8(at));
  if (tag === FLOAT) {
    return width === 4
      ? (view, at) => view.getFloat32(at, littleEndian)
      : (view, at) => view.getFloat64(at, littleEndian);
  }
  if (width === 1) return (view, at) => (view.getUint8(at) - 128) / 128;
  if (width === 2) return (view, at) => view.getInt16(at, littleEndian) / 2 ** 15;
  const [top, step] = littleEndian ? [width - 1, -1] : [0, 1];
  const scale = 2 ** (1 - 8 * width);
  return (view, at) => {
    let value = view.getInt8(at + top);
    for (let k = 1; k < width; k++) value = 256 * value + view.getUint8(at + top + k * step);
    return Math.min(value * scale, BELOW_ONE);
  };
}

/** A function that writes a sample at a byte, and says whether it fitted. */
export function sampleWriter({
  tag,
  width,
}: WavFormat): (view: DataView, at: number, value: number) => boolean {
  if (tag === FLOAT) {
    return (view, at, value) => {
      if (width === 4) view.setFloat32(at, value, true);
      else view.setFloat64(at, value, true);
      return Number.isFinite(width === 4 ? Math.fround(value) : value);
    };
  }
  const full = 2 ** (8 * width - 1);
  return (view, at, value) => {
    // 1 itself is within one step of the largest integer, and a full-scale tone reaches it.
    const level = Math.min(Math.round(value * full), full - 1);
    view.setUint16(at, level, true);
    if (width === 3) view.setInt8(at + 2, level >> 16);
    return Math.abs(value) <= 1;
  };
}
