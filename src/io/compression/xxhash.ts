// XXH64 with a seed of 0, after its specification. Zstandard's checksum is its low half.
import { viewFields } from "../source/bytes.js";

const [P1, P2, P3] = [0x9e3779b185ebca87n, 0xc2b2ae3d27d4eb4fn, 0x165667b19e3779f9n];
const [P4, P5] = [0x85ebca77c2b2ae63n, 0x27d4eb2f165667c5n];
const STRIPE = 32;

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, by: bigint): bigint =>
  wrap(value << by) | (wrap(value) >> (64n - by));

export const round = (sum: bigint, word: bigint): bigint => wrap(rotate(sum + word * P2, 31n) * P1);

/** The hash of some bytes. `mix` runs `round` over their whole stripes, lane by lane, in place. */
export function xxh64(
  bytes: Uint8Array,
  mix: (lanes: BigUint64Array, stripes: Uint8Array) => void,
): bigint {
  let at = bytes.length - (bytes.length % STRIPE);
  let hash = P5;
  if (at > 0) {
    const lanes = BigUint64Array.of(P1 + P2, P2, 0n, -P1);
    mix(lanes, bytes.subarray(0, at));
    hash = [1n, 7n, 12n, 18n].reduce((sum, by, k) => sum + rotate(lanes[k], by), 0n);
    for (const lane of lanes) hash = (hash ^ round(0n, lane)) * P1 + P4;
  }
  hash += BigInt(bytes.length);
  const view = viewFields(bytes);
  for (; at + 8 <= bytes.length; at += 8)
    hash = rotate(hash ^ round(0n, view.getBigUint64(at, true)), 27n) * P1 + P4;
  for (; at + 4 <= bytes.length; at += 4)
    hash = rotate(hash ^ (BigInt(view.getUint32(at, true)) * P1), 23n) * P2 + P3;
  for (; at < bytes.length; at++) hash = rotate(hash ^ (BigInt(bytes[at]) * P5), 11n) * P1;
  hash = wrap(hash);
  hash = wrap((hash ^ (hash >> 33n)) * P2);
  hash = wrap((hash ^ (hash >> 29n)) * P3);
  return hash ^ (hash >> 32n);
}
