// Two doubles as one vector. In memory they may lie `partner` bytes apart.

// @ts-ignore: decorator
@inline export function gather(at: usize, partner: isize): v128 {
  return v128.load64_lane(at + partner, v128.load64_zero(at), 1);
}

// @ts-ignore: decorator
@inline export function scatter(at: usize, partner: isize, pair: v128): void {
  v128.store64_lane(at + partner, pair, 1);
  v128.store64_lane(at, pair, 0);
}

// @ts-ignore: decorator
@inline export function firsts(u: v128, v: v128): v128 { return v128.shuffle<f64>(u, v, 0, 2); }
// @ts-ignore: decorator
@inline export function seconds(u: v128, v: v128): v128 { return v128.shuffle<f64>(u, v, 1, 3); }

// @ts-ignore: decorator
@inline export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}
