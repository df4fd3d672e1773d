// What the three kinds of chart are given, and what they give back.
import type { Markish } from "@observablehq/plot";
import type { DataArray } from "dimwise/core";
import type { Facets } from "./facets.js";
import type { Host } from "./host.js";
import type { Key } from "./key.js";
import type { Options } from "./options.js";
import type { Quantity } from "./quantity.js";
import type { Roles } from "./roles.js";
import type { Ruler, Span } from "./ruler.js";

/** One array to draw. */
export interface Subject {
  readonly op: string;
  readonly host: Host;
  readonly array: DataArray;
  readonly data: Quantity;
  readonly roles: Roles;
  readonly facets: Facets;
  readonly options: Options;
}

/** The panels of one array, which share their axes and their key. */
export interface Chart {
  readonly x: Span;
  readonly y: Span;
  /** The pixels that the key needs to the right of the panels. */
  readonly keyWidth: number;
  /** The marks of each panel, which has none if it has no data. */
  draw(
    x: Ruler,
    y: Ruler,
  ): { readonly panels: readonly Markish[][]; readonly key: Key | undefined };
}
