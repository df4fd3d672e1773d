// Nearly every cell is a plain number, which is read here straight from the bytes. Anything else
// gives NaN, and is then read as text.
const [PLUS, COMMA, MINUS, POINT, ZERO] = [43, 44, 45, 46, 48];

/** The powers of ten that float64 holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

/** What rounding takes from `a * b` (Dekker's product). */
function productError(a: number, b: number): number {
  const splitA = 134_217_729 * a;
  const splitB = 134_217_729 * b;
  const highA = splitA - (splitA - a);
  const highB = splitB - (splitB - b);
  const lowA = a - highA;
  const lowB = b - highB;
  return highA * highB - a * b + highA * lowB + lowA * highB + lowA * lowB;
}

/** `(head * shift + tail) / power`, correctly rounded; NaN if that is too close to call. */
function longQuotient(head: number, shift: number, tail: number, power: number): number {
  const high = head * shift;
  const rough = high / power;
  const rest =
    high - rough * power - productError(rough, power) + (productError(head, shift) + tail);
  const doubt = rough * 2 ** -72;
  const value = rough + (rest / power + doubt);
  return value === rough + (rest / power - doubt) ? value : NaN;
}

/** The number that four bytes spell, the lowest first, or -1 if they are not all digits. */
function fourDigits(word: number): number {
  const digits = (word - 0x30303030) | 0;
  if ((digits | (word + 0x46464646)) & 0x80808080) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >> 8)) | 0;
  return 100 * (pairs & 255) + ((pairs >> 16) & 255);
}

/** Reads the plain numbers of one column, and notes which decimal mark they have. */
export class PlainNumbers {
  /** The code of the mark, or 0 if there has been none. */
  mark = 0;
  /** Whether some number shows that the mark does not group thousands, as it might in 1.234. */
  sure = false;

  read(bytes: Uint8Array, start: number, end: number, words: DataView): number {
    const first = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
    // The first twelve digits or more go to `head`, which stays exact, and any others to `tail`.
    let head = 0;
    let tail = 0;
    let extra = 0;
    let markAt = -1;
    let at = first;
    while (at < end) {
      let digits = markAt >= 0 && at + 4 <= end ? fourDigits(words.getInt32(at, true)) : -1;
      const count = digits < 0 ? 1 : 4;
      if (digits < 0) digits = bytes[at] - ZERO;
      if (count === 4 || (digits >= 0 && digits <= 9)) {
        if (head < 1e11) head = head * POWERS[count] + digits;
        else {
          tail = tail * POWERS[count] + digits;
          extra += count;
        }
      } else if (markAt < 0 && (bytes[at] === POINT || bytes[at] === COMMA)) markAt = at;
      else break;
      at += count;
    }
    if (at - first <= Number(markAt >= 0)) return NaN;
    let decimals = markAt < 0 ? 0 : at - markAt - 1;
    if (at < end) decimals -= exponentOf(bytes, at, end);
    if (Number.isNaN(decimals)) return NaN;
    if (markAt >= 0) {
      if ((this.mark ||= bytes[markAt]) !== bytes[markAt]) return NaN;
      this.sure ||= end - markAt !== 4 || at < end || markAt - first > 3 || bytes[first] <= ZERO;
    }
    let value = NaN;
    const digits = extra < 16 ? head * POWERS[extra] + tail : NaN;
    if (digits <= Number.MAX_SAFE_INTEGER && Math.abs(decimals) < POWERS.length) {
      value = decimals < 0 ? digits * POWERS[-decimals] : digits / POWERS[decimals];
    } else if (extra < 16 && decimals >= 0 && decimals < POWERS.length) {
      value = longQuotient(head, POWERS[extra], tail, POWERS[decimals]);
    }
    if (Number.isNaN(value)) {
      value = Number(new TextDecoder().decode(bytes.subarray(first, end)).replace(",", "."));
    }
    // A long integer may need more than float64.
    if (markAt < 0 && at === end && value > Number.MAX_SAFE_INTEGER) return NaN;
    return bytes[start] === MINUS ? -value : value;
  }
}

function exponentOf(bytes: Uint8Array, start: number, end: number): number {
  const first = bytes[start + 1] === MINUS || bytes[start + 1] === PLUS ? start + 2 : start + 1;
  let value = (bytes[start] | 32) === 101 && first < end ? 0 : NaN;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    value = digit >= 0 && digit <= 9 ? value * 10 + digit : NaN;
  }
  return bytes[start + 1] === MINUS ? -value : value;
}
