import { show } from "../../errors/show.js";
import { corrupt } from "../file-error.js";

/** Deeper than any real dataset nests its structures or attributes. */
export const MAX_NESTING = 32;

const TOKEN = /(?:\s|#.*)*("[^"\\]*(?:\\[^][^"\\]*)*"|[{}[\];,=:]|[^\s{}[\];,=:"]+|"|$)/y;

/** The words, strings and signs of a DDS or a DAS. */
export class Tokens {
  #at = 0;

  constructor(
    readonly file: string,
    /** Which document this is. */
    readonly kind: "DDS" | "DAS",
    readonly text: string,
  ) {}

  /** The next token, or "" at the end. */
  peek(): string {
    TOKEN.lastIndex = this.#at;
    return TOKEN.exec(this.text)?.[1] ?? "";
  }

  next(): string {
    const token = this.peek();
    this.#at = Math.max(this.#at, TOKEN.lastIndex);
    return token;
  }

  /** Takes the next token if it is this one. Keywords may be in any letter case. */
  accept(token: string): boolean {
    return this.peek().toLowerCase() === token.toLowerCase() && this.next() !== "";
  }

  expect(...tokens: string[]): void {
    for (const token of tokens) if (!this.accept(token)) this.fail(show(token));
  }

  /** The next token, which must be a word or a string. */
  word(expected: string): string {
    return /^[{}[\];,=:"]?$/.test(this.peek()) ? this.fail(expected) : this.next();
  }

  fail(expected: string, found = this.next()): never {
    const line = this.text.slice(0, this.#at).split("\n").length;
    throw corrupt(
      this.file,
      `line ${line} of the ${this.kind}`,
      `expected ${expected}, but got ${found ? show(found) : "the end"}`,
    );
  }
}

/** A name without its quotes, and with escapes such as %20 undone. */
export function plainName(written: string): string {
  const bare = written.replace(/^"(.*)"$/s, "$1");
  try {
    return decodeURIComponent(bare);
  } catch {
    return bare;
  }
}
