import { show, showNames } from "./show.js";

/** Edit distance in which swapping two neighbours counts once (optimal string alignment). */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const change = rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, change);
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return rows[a.length][b.length];
}

function nearest(given: string, known: readonly string[]): string | undefined {
  const fold = (name: string): string => name.slice(0, 64).toLowerCase().replaceAll("_", "");
  const typed = fold(given);
  let best: string | undefined;
  let least = Math.min(typed.length, Math.floor(typed.length / 3) + 2);
  for (const name of known) {
    const folded = fold(name);
    const shortened = Math.min(typed.length, folded.length) > 2 && typed.startsWith(folded);
    const edits = Math.min(distance(typed, folded), shortened ? 1 : Infinity);
    if (edits < least) [best, least] = [name, edits];
  }
  return best;
}

/**
 * The close of a message about an unknown name: the nearest known one, and the choices.
 *
 * @example
 * suggest("tiem", ["time", "x"]); // 'Did you mean "time"? The choices are "time", "x".'
 */
export function suggest(given: unknown, known: Iterable<string>): string {
  const names = [...known];
  if (names.length === 0) return "There are none.";
  const best = typeof given === "string" ? nearest(given, names) : undefined;
  const guess = best === undefined ? "" : `Did you mean ${show(best)}? `;
  return `${guess}The choices are ${showNames(names)}.`;
}
