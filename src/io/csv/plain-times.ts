// Times in digits, read straight from the bytes. Anything else gives NaN, and is then read as text.
import { roundToMicrosecond } from "../../array/microsecond.js";
import type { Calendar } from "../../time/calendar.js";
import { type DateOrder, midnightOf } from "../text/dates.js";

const [SPACE, PLUS, MINUS, POINT, SLASH, ZERO, COLON] = [32, 43, 45, 46, 47, 48, 58];
const [A, M, P, T, Z] = [65, 77, 80, 84, 90];
const HOUR = 3_600_000;

/** Reads 2020-01-31, 31.01.2020 or 1/31/2020 with or without a clock; or, with no order, a clock alone. */
export class PlainTimes {
  /** Whether some date could be read in no other order, and whether some could have meant another day. */
  sure = false;
  doubtful = false;
  #bytes: Uint8Array = new Uint8Array();
  #at = 0;
  #end = 0;
  #date = NaN;
  #midnight = NaN;

  constructor(
    readonly order: DateOrder | undefined,
    readonly calendar: Calendar,
  ) {}

  read(bytes: Uint8Array, start: number, end: number): number {
    this.#bytes = bytes;
    this.#at = start;
    this.#end = end;
    let ms = this.order ? this.#readDate() : 0;
    if (!this.order || this.#accept(SPACE) || this.#accept(T)) ms += this.#readClock();
    return this.#at === end && bytes[end - 1] !== SPACE ? roundToMicrosecond(ms) : NaN;
  }

  #accept(byte: number): boolean {
    const found = this.#at < this.#end && this.#bytes[this.#at] === byte;
    if (found) this.#at++;
    return found;
  }

  #digits(least: number, most: number): number {
    const bytes = this.#bytes;
    const start = this.#at;
    let value = 0;
    let at = start;
    for (; at < this.#end && bytes[at] >= ZERO && bytes[at] < COLON; at++)
      value = value * 10 + bytes[at] - ZERO;
    this.#at = at;
    return at - start >= least && at - start <= most ? value : NaN;
  }

  #readDate(): number {
    const { order } = this;
    const first = order === "ymd" ? this.#digits(4, 4) : this.#digits(1, 2);
    const mark = this.#bytes[this.#at];
    if (mark !== MINUS && mark !== SLASH && (mark !== POINT || order === "mdy")) return NaN;
    const second = this.#accept(mark) ? this.#digits(1, 2) : NaN;
    const third = !this.#accept(mark)
      ? NaN
      : order === "ymd"
        ? this.#digits(1, 2)
        : this.#digits(4, 4);
    const date = (first * 100 + second) * 10_000 + third;
    if (date === this.#date) return this.#midnight;
    this.#date = date;
    if (order === "ymd") return (this.#midnight = midnightOf(first, second, third, this.calendar));
    const [day, month] = order === "dmy" ? [first, second] : [second, first];
    if (mark !== POINT) {
      this.sure ||= day > 12;
      this.doubtful ||= day !== month;
    }
    return (this.#midnight = midnightOf(third, month, day, this.calendar));
  }

  #readHoursAndMinutes(): number {
    const hours = this.#digits(1, 2);
    const minutes = this.#accept(COLON) ? this.#digits(2, 2) : NaN;
    return hours < 24 && minutes < 60 ? hours * HOUR + minutes * 60_000 : NaN;
  }

  #readClock(): number {
    let ms = this.#readHoursAndMinutes();
    if (this.#accept(COLON)) {
      const seconds = this.#digits(2, 2);
      ms += seconds < 60 ? 1000 * seconds : NaN;
      if (this.#accept(POINT)) {
        const start = this.#at;
        const microseconds = (this.#digits(1, 9) * 1e6) / 10 ** (this.#at - start);
        ms += microseconds % 1 === 0 ? microseconds / 1000 : NaN;
      }
    }
    if (this.#at === this.#end || this.#accept(Z)) return ms;
    if (this.#accept(PLUS)) return ms - this.#readHoursAndMinutes();
    if (this.#accept(MINUS)) return ms + this.#readHoursAndMinutes();
    const half = !this.#accept(SPACE)
      ? NaN
      : this.#accept(A)
        ? 0
        : this.#accept(P)
          ? 12 * HOUR
          : NaN;
    return this.#accept(M) && ms < 13 * HOUR ? half + (ms < 12 * HOUR ? ms : ms - 12 * HOUR) : NaN;
  }
}
