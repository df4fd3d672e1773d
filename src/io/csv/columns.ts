// Most columns are read straight into numbers, on a guess from their first cells. One that proves
// the guess wrong, or leaves a doubt, is read again as text and judged whole.
import { isTime } from "../../array/dtype.js";
import type { Variable } from "../../labels/variable.js";
import { DEFAULT_CALENDAR } from "../../time/calendar.js";
import { type DateOrder, readStamp } from "../text/dates.js";
import { Interpreter, type Origin } from "../text/interpret.js";
import type { DecimalMark } from "../text/numbers.js";
import { dtypeAskedFor } from "../text/options.js";
import { namesDate } from "../text/survey.js";
import type { Body } from "./body.js";
import { TextCollector, tidyText, ValueCollector } from "./collector.js";
import type { Heading } from "./header.js";
import { PlainNumbers } from "./plain-numbers.js";
import { PlainTimes } from "./plain-times.js";

type Parser = PlainNumbers | PlainTimes;

/** What 1.234 or 1,234 is taken for when no other number tells: commas and semicolons each go with one mark. */
function likelyMark(delimiter: string, cell: string): DecimalMark | undefined {
  if (delimiter === ";") return cell.includes(",") ? "," : undefined;
  return delimiter === "," || cell.includes(".") ? "." : undefined;
}

const markOf = ({ mark }: PlainNumbers): DecimalMark => String.fromCharCode(mark) as DecimalMark;

/** The parsers to try on a column, in turn. */
function parsersFor({ layout, options }: Body, name: string, k: number): Parser[] {
  const { dayFirst, calendar = DEFAULT_CALENDAR } = options;
  const first = layout.body.find(({ kinds }) => kinds[k] !== undefined && kinds[k] !== "missing");
  const kind = first?.kinds[k] ?? "number";
  const asked = dtypeAskedFor(options, name);
  if (kind === "number") {
    return (asked ? asked === "string" || isTime(asked) : namesDate(name))
      ? []
      : [new PlainNumbers()];
  }
  if ((kind !== "datetime" && kind !== "timedelta") || (asked ?? kind) !== kind) return [];
  if (kind === "timedelta") return [new PlainTimes(undefined, calendar)];
  const cell = first?.cells[k] ?? "";
  let orders: readonly DateOrder[] = readStamp(cell)?.orders ?? [];
  if (orders.length > 1 && dayFirst !== undefined) orders = [dayFirst ? "dmy" : "mdy"];
  // A clock of 12 hours most often goes with the month first.
  if (cell.endsWith("M")) orders = orders.toReversed();
  const parsers = orders.map((order) => new PlainTimes(order, calendar));
  const bytes = new TextEncoder().encode(cell);
  return parsers.filter(
    ({ order }) => !Number.isNaN(new PlainTimes(order, calendar).read(bytes, 0, bytes.length)),
  );
}

function originOf({ source, placeOf, rows, layout }: Body, parsers: readonly Parser[]): Origin {
  const sure = parsers.filter((parser) => parser.sure);
  return {
    file: source.name,
    placeOf,
    marks: sure.flatMap((parser) => (parser instanceof PlainNumbers ? [markOf(parser)] : [])),
    orders: sure.flatMap((parser) =>
      parser instanceof PlainTimes && parser.order ? [parser.order] : [],
    ),
    likelyMark: (cell) => likelyMark(layout.dialect.delimiter, cell),
    advise(row) {
      if (row === rows - 1)
        return `. If the line is a total or a note, stop before it with { maxRows: ${row} }`;
      return row < 3 ? ". If the table starts lower, pass { skipRows, header }" : "";
    },
  };
}

/** The values of every column. */
export async function readColumns(body: Body, headings: readonly Heading[]): Promise<Variable[]> {
  const {
    layout: { header, dialect },
    options,
  } = body;
  const heedsQuotes = header?.cells.some((cell, k) => cell !== "" && !header.quoted[k]) ?? false;
  const untried = headings.map(({ name }, k) => parsersFor(body, name, k));
  const nextCollector = (k: number): TextCollector | ValueCollector => {
    const [{ name }, parser] = [headings[k], untried[k].shift()];
    return parser
      ? new ValueCollector(parser, body.capacity, heedsQuotes, options)
      : new TextCollector(name, heedsQuotes, dtypeAskedFor(options, name) === "string");
  };
  const collectors = headings.map((_, k) => nextCollector(k));
  const retry = async (failed: (collector: ValueCollector) => boolean): Promise<void> => {
    const fresh = collectors.map((each, k) =>
      each instanceof ValueCollector && failed(each)
        ? (collectors[k] = nextCollector(k))
        : undefined,
    );
    if (!fresh.some(Boolean)) return;
    await body.collect(fresh);
    await retry(failed);
  };
  await body.collect(collectors);
  await retry(({ irregular, parser }) => {
    const unsettled = parser instanceof PlainTimes && parser.doubtful && !parser.sure;
    return irregular || (unsettled && options.dayFirst === undefined);
  });

  const texts = collectors.map((each) =>
    each instanceof TextCollector ? each.finish() : undefined,
  );
  const parsers = collectors.flatMap((each) =>
    each instanceof ValueCollector ? [each.parser] : [],
  );
  const interpreter = new Interpreter(
    texts.filter((each) => each !== undefined),
    originOf(body, parsers),
    options,
  );
  await retry(({ parser }) => {
    if (parser instanceof PlainTimes || parser.mark === 0 || (parser.sure && !options.decimal))
      return false;
    return markOf(parser) !== (interpreter.mark ?? likelyMark(dialect.delimiter, markOf(parser)));
  });
  return collectors.map((each, k) => {
    if (each instanceof ValueCollector) return each.finish();
    const column = texts[k] ?? each.finish();
    const variable = interpreter.read(column);
    if (variable.dtype === "string") tidyText(variable.data as (string | null)[], column.guarded);
    return variable;
  });
}
