// The Dataset Descriptor Structure of DAP 2.0 (NASA ESE-RFC-004), which declares the variables.
import type { DType } from "../../array/dtype.js";
import { MAX_NESTING, plainName, Tokens } from "./tokens.js";

export const ATOMIC_TYPES: ReadonlyMap<string, DType> = new Map([
  ["byte", "uint8"],
  ["int16", "int16"],
  ["uint16", "uint16"],
  ["int32", "int32"],
  ["uint32", "uint32"],
  ["float32", "float32"],
  ["float64", "float64"],
  ["string", "string"],
  ["url", "string"],
]);

interface Declared {
  readonly name: string;
  /** The name as the server spells it, which is how to ask for it. */
  readonly id: string;
  readonly dims: readonly (string | undefined)[];
  readonly shape: readonly number[];
}

export interface Atomic extends Declared {
  readonly kind: "atomic";
  readonly dtype: DType;
}

/** The members of a grid are its array and then its maps. */
export interface Compound extends Declared {
  readonly kind: "structure" | "sequence" | "grid";
  readonly members: readonly Declaration[];
}

export type Declaration = Atomic | Compound;

function parseName(tokens: Tokens): Declared {
  const id = tokens.word("a name");
  const [dims, shape]: [(string | undefined)[], number[]] = [[], []];
  while (tokens.accept("[")) {
    let length = tokens.word("a length");
    const named = tokens.accept("=");
    dims.push(named ? plainName(length) : undefined);
    if (named) length = tokens.word("a length");
    shape.push(/^\d{1,10}$/.test(length) ? Number(length) : tokens.fail("a length", length));
    tokens.expect("]");
  }
  tokens.expect(";");
  return { name: plainName(id), id, dims, shape };
}

function parseMembers(tokens: Tokens, depth: number): Declaration[] {
  const members: Declaration[] = [];
  while (!tokens.accept("}")) members.push(parseDeclaration(tokens, depth));
  return members;
}

function parseDeclaration(tokens: Tokens, depth: number): Declaration {
  const type = tokens.word("a type");
  const kind = type.toLowerCase();
  const dtype = ATOMIC_TYPES.get(kind);
  if (dtype) return { kind: "atomic", dtype, ...parseName(tokens) };
  if (kind !== "grid" && kind !== "structure" && kind !== "sequence")
    return tokens.fail("a type of DAP2", type);
  if (depth === MAX_NESTING) tokens.fail(`at most ${MAX_NESTING} levels of nesting`, type);
  tokens.expect("{");
  const members: Declaration[] = [];
  if (kind === "grid") {
    tokens.expect("Array", ":");
    members.push(parseDeclaration(tokens, depth + 1));
    tokens.expect("Maps", ":");
  }
  return { kind, members: members.concat(parseMembers(tokens, depth + 1)), ...parseName(tokens) };
}

/** The variables at the top of a dataset. */
export function parseDds(file: string, text: string): Declaration[] {
  const tokens = new Tokens(file, "DDS", text);
  tokens.expect("Dataset", "{");
  return parseMembers(tokens, 0);
}
