// Nearly every cell is a plain number or an ISO time. These read them straight from the bytes, and
// give NaN for anything else, which is then read as text.
import { roundToMicrosecond } from "../../array/microsecond.js";
import type { Calendar } from "../../time/calendar.js";
import { midnightOf } from "../text/dates.js";

const [PLUS, COMMA, MINUS, POINT, ZERO, COLON] = [43, 44, 45, 46, 48, 58];

/** The powers of ten that float64 holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

/** What rounding takes from `a * b` (Dekker's product). */
function productError(a: number, b: number): number {
  const splitA = 134_217_729 * a;
  const splitB = 134_217_729 * b;
  const highA = splitA - (splitA - a);
  const highB = splitB - (splitB - b);
  const [lowA, lowB] = [a - highA, b - highB];
  return highA * highB - a * b + highA * lowB + lowA * highB + lowA * lowB;
}

/** `(head * shift + tail) / power`, correctly rounded; NaN if that is too close to call. */
function longQuotient(head: number, shift: number, tail: number, power: number): number {
  const high = head * shift;
  const rough = high / power;
  const rest =
    high - rough * power - productError(rough, power) + (productError(head, shift) + tail);
  const doubt = rough * 2 ** -80;
  const value = rough + (rest / power + doubt);
  return value === rough + (rest / power - doubt) ? value : NaN;
}

/** Reads the plain numbers of one column, and notes which decimal mark they have. */
export class PlainNumbers {
  /** The code of the mark, or 0 if there has been none. */
  mark = 0;
  /** Whether some number shows that the mark does not group thousands, as it might in 1.234. */
  sure = false;

  read(bytes: Uint8Array, start: number, end: number): number {
    const first = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
    // The first 15 digits are exact in `head`; any more go to `tail`.
    let head = 0;
    let tail = 0;
    let extra = 0;
    let markAt = -1;
    let at = first;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        if (head < 1e14) head = head * 10 + digit;
        else {
          tail = tail * 10 + digit;
          extra++;
        }
      } else if (markAt < 0 && (bytes[at] === POINT || bytes[at] === COMMA)) markAt = at;
      else break;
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
    if (extra === 0 && Math.abs(decimals) < POWERS.length) {
      value = decimals < 0 ? head * POWERS[-decimals] : head / POWERS[decimals];
    } else if (extra < 6 && decimals >= 0 && decimals < POWERS.length) {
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

function digitsAt(bytes: Uint8Array, start: number, length: number): number {
  let value = length > 0 ? 0 : NaN;
  for (let at = start; at < start + length; at++) {
    const digit = bytes[at] - ZERO;
    value = digit >= 0 && digit <= 9 ? value * 10 + digit : NaN;
  }
  return value;
}

function exponentOf(bytes: Uint8Array, at: number, end: number): number {
  if ((bytes[at] | 32) !== 101) return NaN;
  const first = bytes[at + 1] === MINUS || bytes[at + 1] === PLUS ? at + 2 : at + 1;
  return (bytes[at + 1] === MINUS ? -1 : 1) * digitsAt(bytes, first, end - first);
}

/** Reads times such as 2020-01-31, 2020-01-31 12:00 and 2020-01-31T12:00:00.25+01:00. */
export class PlainTimes {
  #date = NaN;
  #midnight = NaN;

  constructor(readonly calendar: Calendar) {}

  read(bytes: Uint8Array, start: number, end: number): number {
    if (end - start < 10 || bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return NaN;
    const year = digitsAt(bytes, start, 4);
    const month = digitsAt(bytes, start + 5, 2);
    const day = digitsAt(bytes, start + 8, 2);
    const date = 10_000 * year + 100 * month + day;
    if (date !== this.#date) {
      this.#date = date;
      this.#midnight = midnightOf(year, month, day, this.calendar);
    }
    if (end - start === 10) return this.#midnight;
    if (end - start < 16 || (bytes[start + 10] !== 84 && bytes[start + 10] !== 32)) return NaN;
    let ms = this.#midnight + hoursAndMinutes(bytes, start + 11);
    let at = start + 16;
    if (at + 3 <= end && bytes[at] === COLON) {
      const seconds = digitsAt(bytes, at + 1, 2);
      ms += seconds < 60 ? 1000 * seconds : NaN;
      at += 3;
      if (at < end && bytes[at] === POINT) {
        const first = ++at;
        while (at < end && bytes[at] >= ZERO && bytes[at] < COLON) at++;
        const microseconds = (digitsAt(bytes, first, at - first) * 1e6) / POWERS[at - first];
        ms += microseconds % 1 === 0 ? microseconds / 1000 : NaN;
      }
    }
    if (end - at === 6 && (bytes[at] === PLUS || bytes[at] === MINUS)) {
      ms += (bytes[at] === PLUS ? -1 : 1) * hoursAndMinutes(bytes, at + 1);
    } else if (at < end && (bytes[at] !== 90 || at + 1 < end)) return NaN;
    return roundToMicrosecond(ms);
  }
}

function hoursAndMinutes(bytes: Uint8Array, at: number): number {
  const hours = digitsAt(bytes, at, 2);
  const minutes = digitsAt(bytes, at + 3, 2);
  return bytes[at + 2] === COLON && hours < 24 && minutes < 60
    ? (hours * 60 + minutes) * 60_000
    : NaN;
}
