// The entry "dimwise/io": opening and saving files. Each format's code loads when it is first needed.
import "../containers/data-array.js"; // A program may import this entry alone.
import "./formats.js";
import "./tables.js";

export { type ArrowTable, fromArrow, toArrow } from "./arrow/table.js";
export type { TableOptions } from "./table/grid.js";
export { fromRecords, toRecords } from "./table/records.js";

export { FileError } from "./file-error.js";
export { openDataset, openDataTree, type OpenOptions } from "./open.js";
export { openMfdataset, type OpenMfdatasetOptions } from "./open-many.js";
export { registerFormat, type RegisterFormatOptions } from "./registry.js";
export { encode, type EncodeOptions, save, type SaveOptions } from "./save.js";

export type { Encoding } from "./cf/encoding.js";
export type { Format, FormatOptions, Reader, Writer } from "./format.js";
export type { Bytes } from "./source/bytes.js";
export type { NetworkOptions, Reply } from "./source/http.js";
export type { Source, SourceInput } from "./source/source.js";
export type { Region, StoredFile, StoredGroup, StoredVariable } from "./stored.js";
export type { Outflow, Target } from "./target.js";
