import type * as z from "zod";
import type { Container } from "../labels/container.js";
import type { Source } from "./source/source.js";
import type { StoredFile } from "./stored.js";
import type { Target } from "./target.js";

/** The options of one format, once checked. */
export type FormatOptions = Readonly<Record<string, unknown>>;

export interface Reader<Options = FormatOptions> {
  /** The format's own options. Any that neither it nor `openDataset` knows is an error. */
  options?(): z.ZodRawShape;
  /**
   * Gives stored variables, which are then decoded and read whole or in chunks; or a finished
   * Dataset or DataTree, which is taken as it is.
   */
  read(source: Source, options: Options): Promise<StoredFile | Container>;
}

export interface Writer<Options = FormatOptions> {
  /** The format's own options. Any that neither it nor `save` knows is an error. */
  options?(): z.ZodRawShape;
  /** Whether `write` takes lazy objects, through `target.stream`. If not, they are computed first. */
  readonly streams?: boolean;
  /** Writes a DataArray, Dataset or DataTree. What the format cannot hold must be an error. */
  write(x: Container, target: Target, options: Options): Promise<void>;
}

/** A value, or a function that loads it when it is first needed. */
export type Late<T> = T | (() => Promise<T>);

/** A file format. */
export interface Format {
  /** What the `format` option calls it. */
  readonly name: string;
  /** The endings, such as ".nc", for which `save` chooses it. */
  readonly extensions?: readonly string[];
  /**
   * Whether a file that starts with these bytes, 4096 unless it is shorter, is of this format.
   * A format with no signature says "maybe", and is tried if no other is sure.
   */
  detect?(head: Uint8Array): boolean | "maybe";
  /** Whether a folder or a URL is of this format. It is asked if no signature was recognised. */
  probe?(source: Source): Promise<boolean>;
  readonly reader?: Late<Reader<never>>;
  readonly writer?: Late<Writer<never>>;
}
