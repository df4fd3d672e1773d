// The dict layout is a stored format: keys may be added, but none may change its meaning.
import type { DType } from "../../array/dtype.js";
import type { Calendar } from "../../time/calendar.js";

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/**
 * Which attributes are not what their JSON says: a dtype for one value, a dtype and `[]` for a typed
 * array, or the same again by key or position for a value that holds such.
 */
export type AttrTypes = string | { [key: string]: AttrTypes };

export interface MetadataDict {
  attrs: Record<string, Json>;
  attrs_types?: AttrTypes;
  encoding?: Record<string, Json>;
  encoding_types?: AttrTypes;
}

export interface VariableDict extends MetadataDict {
  dims: string[];
  shape: number[];
  dtype: DType;
  calendar?: Calendar;
  data?: Json;
}

export interface DataArrayDict extends VariableDict {
  name: string | null;
  coords: Record<string, VariableDict>;
}

export interface DatasetDict extends MetadataDict {
  dims: Record<string, number>;
  coords: Record<string, VariableDict>;
  data_vars: Record<string, VariableDict>;
}

export interface DataTreeDict extends DatasetDict {
  name: string | null;
  children: Record<string, DataTreeDict>;
}

export interface ToDictOptions {
  /** Whether to include the values. Default `true`. */
  readonly data?: boolean;
  /** Whether to include how files store the values. Default `false`. */
  readonly encoding?: boolean;
}
