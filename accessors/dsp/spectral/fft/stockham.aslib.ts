// The Stockham autosort FFT, by decimation in frequency, of two signals at once. A point is 32 bytes:
// the two real parts, then the two imaginary parts. `roots` holds exp(-2 pi i k / n).
//
// A pass of radix r reads its r inputs `gap` bytes apart and writes its outputs `width` bytes apart.
// `width` grows by r with each pass, and the butterflies of one run of `width` share their twiddles.

// @ts-ignore: decorator
@inline function add(a: v128, b: v128): v128 { return f64x2.add(a, b); }
// @ts-ignore: decorator
@inline function sub(a: v128, b: v128): v128 { return f64x2.sub(a, b); }
// @ts-ignore: decorator
@inline function mul(a: v128, b: v128): v128 { return f64x2.mul(a, b); }
// @ts-ignore: decorator
@inline function times(a: v128, b: f64): v128 { return f64x2.mul(a, f64x2.splat(b)); }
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

/** Radix 2 comes only last, where every twiddle is 1. */
function lastPass2(x: usize, y: usize, gap: usize): void {
  for (const end = x + gap; x < end; x += 32, y += 32) {
    const ar = re(x), ai = im(x), br = re(x + gap), bi = im(x + gap);
    put(y, add(ar, br), add(ai, bi));
    put(y + gap, sub(ar, br), sub(ai, bi));
  }
}

function pass3(x: usize, y: usize, gap: usize, width: usize, roots: usize): void {
  const SIN = 0.8660254037844386;
  for (let k: usize = 0; k * 2 < gap; k += width >> 1, y += width * 2) {
    for (const end = x + width; x < end; x += 32, y += 32) {
      const b = x + gap, c = b + gap;
      const ar = re(x), ai = im(x), sr = add(re(b), re(c)), si = add(im(b), im(c));
      const dr = times(sub(re(b), re(c)), SIN), di = times(sub(im(b), im(c)), SIN);
      const mr = sub(ar, times(sr, 0.5)), mi = sub(ai, times(si, 0.5));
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
  if (turn) {
    putRotated(y + width * 2, sub(pr, qr), sub(pi, qi), roots + k * 2);
    putRotated(y + width, add(mr, ni), sub(mi, nr), roots + k);
    putRotated(y + width * 3, sub(mr, ni), add(mi, nr), roots + k * 3);
  } else {
    put(y + width * 2, sub(pr, qr), sub(pi, qi));
    put(y + width, add(mr, ni), sub(mi, nr));
    put(y + width * 3, sub(mr, ni), add(mi, nr));
  }
}

function pass4(x: usize, y: usize, gap: usize, width: usize, roots: usize): void {
  for (const end = x + width; x < end; x += 32, y += 32) butterfly4(x, y, gap, width, 0, 0, false);
  for (let k = width >> 1; k * 2 < gap; k += width >> 1) {
    y += width * 3;
    for (const end = x + width; x < end; x += 32, y += 32) butterfly4(x, y, gap, width, roots, k, true);
  }
}

function pass5(x: usize, y: usize, gap: usize, width: usize, roots: usize): void {
  const HALF_SPREAD = 0.5590169943749475, SIN1 = 0.9510565162951535, SIN2 = 0.5877852522924731;
  for (let k: usize = 0; k * 2 < gap; k += width >> 1, y += width * 4) {
    for (const end = x + width; x < end; x += 32, y += 32) {
      const b = x + gap, c = b + gap, d = c + gap, e = d + gap;
      const pr = add(re(b), re(e)), qr = add(re(c), re(d)), sr = add(pr, qr);
      const ur = sub(re(x), times(sr, 0.25)), vr = times(sub(pr, qr), HALF_SPREAD);
      const pi = add(im(b), im(e)), qi = add(im(c), im(d)), si = add(pi, qi);
      const ui = sub(im(x), times(si, 0.25)), vi = times(sub(pi, qi), HALF_SPREAD);
      put(y, add(re(x), sr), add(im(x), si));
      const mr = sub(re(b), re(e)), nr = sub(re(c), re(d)), mi = sub(im(b), im(e)), ni = sub(im(c), im(d));
      const fr = add(times(mr, SIN1), times(nr, SIN2)), gr = sub(times(mr, SIN2), times(nr, SIN1));
      const fi = add(times(mi, SIN1), times(ni, SIN2)), gi = sub(times(mi, SIN2), times(ni, SIN1));
      const hr = add(ur, vr), hi = add(ui, vi), lr = sub(ur, vr), li = sub(ui, vi);
      putRotated(y + width, add(hr, fi), sub(hi, fr), roots + k);
      putRotated(y + width * 4, sub(hr, fi), add(hi, fr), roots + k * 4);
      putRotated(y + width * 2, add(lr, gi), sub(li, gr), roots + k * 2);
      putRotated(y + width * 3, sub(lr, gi), add(li, gr), roots + k * 3);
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
    if (left == 2) radix = 2;
    else if (radix == 4 && left % 4 != 0) radix = 3;
    while (left % radix != 0) radix += 2;
    // The last pass writes where it reads, so it can work in place.
    const y = x == home && left > radix ? away : home, gap = (n * 32) / radix;
    if (radix == 4) pass4(x, y, gap, width, roots);
    else if (radix == 2) lastPass2(x, y, gap);
    else if (radix == 3) pass3(x, y, gap, width, roots);
    else if (radix == 5) pass5(x, y, gap, width, roots);
    else passOdd(x, y, gap, width, roots, radix, spare);
    x = y;
  }
}
