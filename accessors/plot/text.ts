// Text is laid out without measuring it, since Node has no fonts to measure with.

export const FONT = "Helvetica, Arial, Liberation Sans, DejaVu Sans, sans-serif";
export const FONT_SIZE = 11;
/** A generous mean, in pixels. */
export const CHARACTER_WIDTH = 6.6;

/** Text as one line of about this many pixels at most, without the characters that XML forbids. */
export function fit(text: string, pixels: number): string {
  const most = Math.max(2, Math.floor(pixels / CHARACTER_WIDTH));
  const characters = [...text.slice(0, 2 * most + 2).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ")];
  return characters.length > most
    ? `${characters.slice(0, most - 1).join("")}…`
    : characters.join("");
}

/** The pixels that the longest line of these texts takes. */
export const widthOf = (texts: readonly string[]): number =>
  Math.ceil(
    CHARACTER_WIDTH *
      Math.max(0, ...texts.flatMap((text) => text.split("\n")).map((line) => line.length)),
  );
