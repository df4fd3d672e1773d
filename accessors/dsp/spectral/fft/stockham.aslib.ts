// The Stockham autosort FFT, by decimation in frequency, of two signals at once. A point is 32 bytes:
// the two real parts, then the two imaginary parts. `roots` holds exp(-2 pi i k / n).
//
// A pass of radix r reads its r inputs `gap` bytes apart and writes its outputs `width` bytes apart.
// `width` grows by r with each pass, and the butterflies of one run of `width` share their twiddles.
import { constant } from "./constant.aslib";

// @ts-ignore: decorator
@inline function add(a: v128, b: v128): v128 { return f64x2.add(a, b); }
// @ts-ignore: decorator
@inline function sub(a: v128, b: v128): v128 { return f64x2.sub(a, b); }
// @ts-ignore: decorator
@inline function mul(a: v128, b: v128): v128 { return f64x2.mul(a, b); }
// @ts-ignore: decorator
@inline function both(value: f64): v128 { return constant(value, value); }
// @ts-ignore: decorator
@inline function re(at: usize): v128 { return v128.load(at); }
// @ts-ignore: decorator
@inline function im(at: usize): v128 { return v128.load(at, 16); }

// @ts-ignore: decorator
@inline function put(to: usize, real: v128, imag: v128): void {
  v128.store(to, real);
  v128.store(to, imag, 16);
}

// @ts-ignore: decorator
@inline function putRotated(to: usize, real: v128, imag: v128, root: usize): void {
  const cos = v128.load64_splat(root), sin = v128.load64_splat(root, 8);
  put(to, sub(mul(real, cos), mul(imag, sin)), add(mul(real, sin), mul(imag, cos)));
}

/** The twiddles of a pass's first run are all 1, and so it need not `turn`. */
// @ts-ignore: decorator
@inline function putTurned(to: usize, real: v128, imag: v128, root: usize, turn: bool): void {
  if (turn) putRotated(to, real, imag, root);
  else put(to, real, imag);
}

/** Stores a + b, and a - b `gap` bytes on. */
// @ts-ignore: decorator
@inline function putBoth(to: usize, gap: usize, ar: v128, ai: v128, br: v128, bi: v128): void {
  put(to, add(ar, br), add(ai, bi));
  put(to + gap, sub(ar, br), sub(ai, bi));
}

/** Radix 2 comes only last, where every twiddle is 1. */
function lastPass2(x: usize, y: usize, gap: usize): void {
  for (const end = x + gap; x < end; x += 32, y += 32) putBoth(y, gap, re(x), im(x), re(x + gap), im(x + gap));
}

/** Radix 8 too, where it saves a pass over one of radix 4 and one of radix 2. */
function lastPass8(x: usize, y: usize, gap: usize): void {
  const ROOT = both(Math.SQRT1_2);
  for (const end = x + gap; x < end; x += 32, y += 32) {
    const b = x + gap, c = b + gap, d = c + gap, far = gap * 4;
    // The inputs at odd places, as a DFT of 4 that is then turned by eighths.
    const pr = add(re(b), re(b + far)), pi = add(im(b), im(b + far)), qr = add(re(d), re(d + far)), qi = add(im(d), im(d + far));
    const mr = sub(re(b), re(b + far)), mi = sub(im(b), im(b + far)), nr = sub(re(d), re(d + far)), ni = sub(im(d), im(d + far));
    const fr = add(mr, ni), fi = sub(mi, nr), gr = sub(mr, ni), gi = add(mi, nr);
    // Those at even places.
    const sr = add(re(x), re(x + far)), si = add(im(x), im(x + far)), tr = add(re(c), re(c + far)), ti = add(im(c), im(c + far));
    const ur = sub(re(x), re(x + far)), ui = sub(im(x), im(x + far)), vr = sub(re(c), re(c + far)), vi = sub(im(c), im(c + far));
    putBoth(y, far, add(sr, tr), add(si, ti), add(pr, qr), add(pi, qi));
    putBoth(y + gap * 2, far, sub(sr, tr), sub(si, ti), sub(pi, qi), sub(qr, pr));
    putBoth(y + gap, far, add(ur, vi), sub(ui, vr), mul(add(fr, fi), ROOT), mul(sub(fi, fr), ROOT));
    putBoth(y + gap * 3, far, sub(ur, vi), add(ui, vr), mul(sub(gi, gr), ROOT), f64x2.neg(mul(add(gr, gi), ROOT)));
  }
}

function pass3(x: usize, y: usize, gap: usize, width: usize, roots: usize): void {
  const SIN = both(0.8660254037844386), HALF = both(0.5);
  for (let k: usize = 0; k * 2 < gap; k += width >> 1, y += width * 2) {
    for (const end = x + width; x < end; x += 32, y += 32) {
      const b = x + gap, c = b + gap;
      const ar = re(x), ai = im(x), sr = add(re(b), re(c)), si = add(im(b), im(c));
      const dr = mul(sub(re(b), re(c)), SIN), di = mul(sub(im(b), im(c)), SIN);
      const mr = sub(ar, mul(sr, HALF)), mi = sub(ai, mul(si, HALF));
      put(y, add(ar, sr), add(ai, si));
      putRotated(y + width, add(mr, di), sub(mi, dr), roots + k);
      putRotated(y + width * 2, sub(mr, di), add(mi, dr), roots + k * 2);
    }
  }
}

// @ts-ignore: decorator
@inline function butterfly4(a: usize, y: usize, gap: usize, width: usize, roots: usize, k: usize, turn: bool): void {
  const b = a + gap, c = b + gap, d = c + gap;
  const ar = re(a), ai = im(a), cr = re(c), ci = im(c);
  const pr = add(ar, cr), pi = add(ai, ci), mr = sub(ar, cr), mi = sub(ai, ci);
  const br = re(b), bi = im(b), dr = re(d), di = im(d);
  const qr = add(br, dr), qi = add(bi, di), nr = sub(br, dr), ni = sub(bi, di);
  put(y, add(pr, qr), add(pi, qi));
  putTurned(y + width * 2, sub(pr, qr), sub(pi, qi), roots + k * 2, turn);
  putTurned(y + width, add(mr, ni), sub(mi, nr), roots + k, turn);
  putTurned(y + width * 3, sub(mr, ni), add(mi, nr), roots + k * 3, turn);
}

function pass4(x: usize, y: usize, gap: usize, width: usize, roots: usize): void {
  for (const end = x + width; x < end; x += 32, y += 32) butterfly4(x, y, gap, width, 0, 0, false);
  for (let k = width >> 1; k * 2 < gap; k += width >> 1) {
    y += width * 3;
    for (const end = x + width; x < end; x += 32, y += 32) butterfly4(x, y, gap, width, roots, k, true);
  }
}

// @ts-ignore: decorator
@inline function butterfly5(
  a: usize, y: usize, gap: usize, width: usize, roots: usize, k: usize, turn: bool,
  QUARTER: v128, HALF_SPREAD: v128, SIN1: v128, SIN2: v128,
): void {
  const b = a + gap, c = b + gap, d = c + gap, e = d + gap;
  const br = re(b), er = re(e), pr = add(br, er), mr = sub(br, er);
  const cr = re(c), dr = re(d), qr = add(cr, dr), nr = sub(cr, dr);
  const ar = re(a), sr = add(pr, qr), ur = sub(ar, mul(sr, QUARTER)), vr = mul(sub(pr, qr), HALF_SPREAD);
  v128.store(y, add(ar, sr));
  const hr = add(ur, vr), lr = sub(ur, vr);
  const fr = add(mul(mr, SIN1), mul(nr, SIN2)), gr = sub(mul(mr, SIN2), mul(nr, SIN1));
  const bi = im(b), ei = im(e), pi = add(bi, ei), mi = sub(bi, ei);
  const ci = im(c), di = im(d), qi = add(ci, di), ni = sub(ci, di);
  const ai = im(a), si = add(pi, qi), ui = sub(ai, mul(si, QUARTER)), vi = mul(sub(pi, qi), HALF_SPREAD);
  v128.store(y, add(ai, si), 16);
  const hi = add(ui, vi), li = sub(ui, vi);
  const fi = add(mul(mi, SIN1), mul(ni, SIN2)), gi = sub(mul(mi, SIN2), mul(ni, SIN1));
  putTurned(y + width, add(hr, fi), sub(hi, fr), roots + k, turn);
  putTurned(y + width * 4, sub(hr, fi), add(hi, fr), roots + k * 4, turn);
  putTurned(y + width * 2, add(lr, gi), sub(li, gr), roots + k * 2, turn);
  putTurned(y + width * 3, sub(lr, gi), add(li, gr), roots + k * 3, turn);
}

function pass5(x: usize, y: usize, gap: usize, width: usize, roots: usize): void {
  const QUARTER = both(0.25), HALF_SPREAD = both(0.5590169943749475);
  const SIN1 = both(0.9510565162951535), SIN2 = both(0.5877852522924731);
  for (const end = x + width; x < end; x += 32, y += 32) {
    butterfly5(x, y, gap, width, 0, 0, false, QUARTER, HALF_SPREAD, SIN1, SIN2);
  }
  for (let k = width >> 1; k * 2 < gap; k += width >> 1) {
    y += width * 4;
    for (const end = x + width; x < end; x += 32, y += 32) {
      butterfly5(x, y, gap, width, roots, k, true, QUARTER, HALF_SPREAD, SIN1, SIN2);
    }
  }
}

/** Any odd radix, as a direct transform of the sums and differences of mirrored inputs. */
function passOdd(x: usize, y: usize, gap: usize, width: usize, roots: usize, radix: usize, spare: usize): void {
  const turn = (radix * gap) >> 1, spareEnd = spare + 32 * (radix - 1);
  for (let k: usize = 0; k * 2 < gap; k += width >> 1, y += (radix - 1) * width) {
    for (const end = x + width; x < end; x += 32, y += 32) {
      const ar = re(x), ai = im(x);
      let sr = ar, si = ai;
      for (let at = spare, b = x + gap, c = x + (radix - 1) * gap; b < c; at += 64, b += gap, c -= gap) {
        put(at, add(re(b), re(c)), add(im(b), im(c)));
        put(at + 32, sub(re(b), re(c)), sub(im(b), im(c)));
        sr = add(sr, re(at));
        si = add(si, im(at));
      }
      put(y, sr, si);
      for (let j: usize = 1; j * 2 < radix; j++) {
        let er = ar, ei = ai, or = f64x2.splat(0), oi = or;
        for (let at = spare, angle: usize = 0; at < spareEnd; at += 64) {
          angle += (j * gap) >> 1;
          angle = select(angle - turn, angle, angle >= turn);
          const cos = v128.load64_splat(roots + angle), sin = v128.load64_splat(roots + angle, 8);
          er = add(er, mul(re(at), cos));
          ei = add(ei, mul(im(at), cos));
          or = add(or, mul(re(at + 32), sin));
          oi = add(oi, mul(im(at + 32), sin));
        }
        putRotated(y + j * width, sub(er, oi), add(ei, or), roots + j * k);
        putRotated(y + (radix - j) * width, add(er, oi), sub(ei, or), roots + (radix - j) * k);
      }
    }
  }
}

/** Transforms the n points at `home`, using as many at `away` and as many again as the largest radix at `spare`. */
export function stockham(home: usize, away: usize, spare: usize, n: usize, roots: usize): void {
  let x = home, width: usize = 32, radix: usize = 4;
  for (let left = n; left > 1; left /= radix, width *= radix) {
    if (left == 2 || left == 8) radix = left;
    else if (radix == 4 && left % 4 != 0) radix = 3;
    while (left % radix != 0) radix += 2;
    // The last pass writes where it reads, so it can work in place.
    const y = x == home && left > radix ? away : home, gap = (n * 32) / radix;
    if (radix == 4) pass4(x, y, gap, width, roots);
    else if (radix == 2) lastPass2(x, y, gap);
    else if (radix == 8) lastPass8(x, y, gap);
    else if (radix == 3) pass3(x, y, gap, width, roots);
    else if (radix == 5) pass5(x, y, gap, width, roots);
    else passOdd(x, y, gap, width, roots, radix, spare);
    x = y;
  }
}
