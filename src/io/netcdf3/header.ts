// The header of the classic formats, after the grammar in the netCDF User Guide's "File Format
// Specifications". Version 2 widens offsets to 64 bits, and version 5 every count too.
import { bytesOf, type DType } from "../../array/dtype.js";
import type { Attribute } from "../netcdf/attributes.js";

export type Version = 1 | 2 | 5;
export type Type = DType | "char";

/** By their codes, which start at 1. Those after float64 came with version 5. */
export const TYPES: readonly Type[] = [
  ...(["int8", "char", "int16", "int32", "float32", "float64"] as const),
  ...(["uint8", "uint16", "uint32", "int64", "uint64"] as const),
];

export const TAGS = { dimensions: 10, variables: 11, attributes: 12 } as const;

export interface Dimension {
  readonly name: string;
  /** 0 marks the record dimension, whose length is the number of records. */
  readonly length: number;
}

export interface Declaration {
  readonly name: string;
  readonly dims: readonly Dimension[];
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly type: Type;
  /** Where its values start. */
  begin: number;
}

export interface Header {
  readonly version: Version;
  /** Absent in a file that was streamed: its size then tells. */
  readonly records: number | undefined;
  readonly dims: readonly Dimension[];
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly variables: readonly Declaration[];
}

export const dtypeOf = (type: Type): DType => (type === "char" ? "uint8" : type);
export const padded = (bytes: number): number => Math.ceil(bytes / 4) * 4;
export const inRecords = ({ dims }: Declaration): boolean => dims[0]?.length === 0;

/** The bytes of a variable, or of its part of one record, before padding. */
export const extentOf = ({ dims, type }: Declaration): number =>
  dims.reduce((bytes, { length }) => bytes * (length || 1), bytesOf(dtypeOf(type)));

/** The bytes from one record to the next. A variable that has the records to itself is not padded. */
export function recordSize(variables: readonly Declaration[]): number {
  const extents = variables.filter(inRecords).map(extentOf);
  return extents.length === 1 ? extents[0] : extents.reduce((sum, each) => sum + padded(each), 0);
}
