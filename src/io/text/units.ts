import { meansMissing } from "./numbers.js";

const SYMBOLS = "m|s|g|A|K|V|W|J|N|Pa|Hz|Wh|Ah|VA|T|F|S|Ω|l|L|mol|bar|rad|eV|Sv|Gy|M";
const WORDS =
  "h|hr|d|yr|a|C|in|ft|mi|lb|oz|kn|kt|kts|mph|kph|psi|atm|mb|mmHg|inHg|Torr|nmi|dB|dBm|dBA|pp[mbt]v?|psu|PSU|NTU|" +
  "rpm|bpm|lux|lx|pH|px|pcs|RH|UTC|GMT|TS|RN|EUR|USD|GBP|CHF|a\\.u\\.|[Dd]eg(?:rees?)?[ _]?[A-Za-z]*|" +
  "[Cc]elsius|[Kk]elvin|(?:[Mm]illi|[Mm]icro|[Kk]ilo)?(?:[Ss]ec|[Ss]econd|[Mm]in|[Mm]inute|[Vv]olt|[Aa]mp|[Ww]att|[Oo]hm|[Mm]eter|[Mm]etre|[Gg]ram)s?|" +
  "hours|days|years|counts|units?|percent|unitless";
const FACTOR = String.raw`(?:[°º][CFK]?|[%‰$€£℃]|[pnuµμmcdhkMG]?(?:${SYMBOLS})|${WORDS})(?:\^?-?\d|[²³])?`;
const UNIT = new RegExp(
  String.raw`^(?:1/)?${FACTOR}(?:[ ./*·]{1,2}${FACTOR}){0,4}$|^[yYMmdDHhSs:/. -]{5,}$`,
);

/** Whether text is a common unit, a product of such, or the pattern of a date. */
export const isKnownUnit = (text: string): boolean => text.length < 40 && UNIT.test(text);

/** The unit that follows the number in every cell of a column, as in "12.5 kg", and the bare numbers. */
export function splitUnit(
  cells: readonly (string | null)[],
): { units: string; cells: (string | null)[] } | undefined {
  const isGiven = (cell: string | null): cell is string => cell !== null && !meansMissing(cell);
  // A single letter with no space before it is more likely part of a code, such as "12A".
  const ending = /^[-+−]?[\d.,]*\d(\s\D.*|[^\d\s.,][^\d].*)$/.exec(cells.find(isGiven) ?? "")?.[1];
  if (!ending || !isKnownUnit(ending.trim())) return undefined;
  if (!cells.every((cell) => !isGiven(cell) || cell.endsWith(ending))) return undefined;
  return {
    units: ending.trim(),
    cells: cells.map((cell) => (isGiven(cell) ? cell.slice(0, -ending.length) : cell)),
  };
}
