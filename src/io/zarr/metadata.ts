// Reads an array's metadata, of Zarr v2 or v3, into one form.
import type { output } from "zod/v4/core";
import type { DenseArray } from "../../array/dense.js";
import { MAX_DIMS, type Shape, sizeOf } from "../../array/shape.js";
import { DimwiseError } from "../../errors/error.js";
import { type Check, is } from "../../errors/is.js";
import { validate } from "../../errors/options.js";
import { isPlainObject, show } from "../../errors/show.js";
import type { Attrs } from "../../labels/attrs.js";
import { MAX_UNPACKED } from "../deflate.js";
import { unsupported } from "../file-error.js";
import type { CodecSpec } from "./compressors.js";
import { type ElementType, parseFill, typeOfV2, typeOfV3 } from "./element-type.js";

export type ZarrFormat = 2 | 3;

/** One node's metadata. In v2 its two documents are `document` and `attrs`. */
export interface Node {
  readonly isArray: boolean;
  readonly document: Attrs;
  readonly attrs: Attrs;
}

export interface Sharding {
  readonly indexFirst: boolean;
  readonly indexType: ElementType;
  readonly indexCodecs: readonly CodecSpec[];
  /** Those that follow the sharding, and so wrap a whole file. */
  readonly outerCodecs: readonly CodecSpec[];
}

export interface ArraySpec {
  readonly shape: Shape;
  readonly type: ElementType;
  /** What one file holds: a chunk, or a shard of them. */
  readonly files: Shape;
  readonly chunks: Shape;
  /** The axes of a chunk, from the slowest in memory to the fastest. */
  readonly order: readonly number[];
  readonly codecs: readonly CodecSpec[];
  readonly sharding?: Sharding | undefined;
  readonly fill: DenseArray;
  readonly dims: readonly (string | null)[] | undefined;
  /** The key of a file within the array's folder. */
  keyOf(cell: readonly number[]): string;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the schemas are their types
function buildSchemas() {
  const lengths = (least: number): Check<number[]> => is.array(is.int().min(least)).max(MAX_DIMS);
  const bare = (value: unknown): unknown => (typeof value === "string" ? { name: value } : value);
  const configuration = is.custom<Attrs>(isPlainObject, "expected an object").default({});
  const extension = is.preprocess(bare, is.object({ name: is.string(), configuration }));
  const filter = is.custom<Attrs & { id: string }>(
    (given) => isPlainObject(given) && typeof given.id === "string",
    'expected an object with an "id"',
  );
  const separator = is.oneOf([".", "/"]).nullable().optional();
  return {
    dims: is.array(is.string().nullable()).nullable().optional(),
    order: lengths(0),
    separator,
    grid: is.object({ chunk_shape: lengths(1) }),
    v2: is.object({
      shape: lengths(0),
      chunks: lengths(0),
      order: is.oneOf(["C", "F"]),
      filters: is.array(filter).nullable().optional(),
      compressor: filter.nullable().optional(),
      dimension_separator: separator,
    }),
    v3: is.object({
      shape: lengths(0),
      chunk_grid: extension,
      chunk_key_encoding: extension,
      codecs: is.array(extension),
      storage_transformers: is.array(extension).nullable().optional(),
    }),
    sharding: is.object({
      chunk_shape: lengths(1),
      codecs: is.array(extension),
      index_codecs: is.array(extension),
      index_location: is.oneOf(["start", "end"]).default("end"),
    }),
  };
}

type Schemas = ReturnType<typeof buildSchemas>;
let schemas: Schemas | undefined;

function parse<K extends keyof Schemas>(kind: K, value: unknown): output<Schemas[K]> {
  return validate(
    "the metadata is not valid",
    (schemas ??= buildSchemas())[kind],
    value,
    "CORRUPT_FILE",
  ) as output<Schemas[K]>;
}

const invalid = (problem: string): Error =>
  new DimwiseError("CORRUPT_FILE", `the metadata is not valid: ${problem}.`);

/** The codecs that only say how elements lie in bytes, which the type and the order take over. */
const LAYOUT = ["bytes", "vlen-utf8", "transpose"];

const byteSteps = (codecs: readonly CodecSpec[]): CodecSpec[] =>
  codecs
    .map(({ name, configuration }) => ({ name: name.replace(/^numcodecs\./, ""), configuration }))
    .filter(({ name }) => !LAYOUT.includes(name));

const isBigEndian = (codecs: readonly CodecSpec[]): boolean =>
  codecs.some(({ name, configuration }) => name === "bytes" && configuration.endian === "big");

function parseV2({ document, attrs }: Node): ArraySpec {
  const { shape, order, filters, compressor, ...rest } = parse("v2", document);
  // An empty array may have chunks of no length.
  const chunks = rest.chunks.map((length, axis) => (shape[axis] === 0 ? length || 1 : length));
  const steps = [...(filters ?? []), ...(compressor ? [compressor] : [])];
  const type = typeOfV2(document.dtype);
  const axes = [...shape.keys()];
  return {
    shape,
    type,
    files: chunks,
    chunks,
    order: order === "F" ? axes.reverse() : axes,
    codecs: byteSteps(steps.map(({ id, ...configuration }) => ({ name: id, configuration }))),
    fill: parseFill(type, document.fill_value ?? null, String(document.dtype).includes("S")),
    dims: parse("dims", attrs._ARRAY_DIMENSIONS) ?? undefined,
    keyOf: (cell) => cell.join(rest.dimension_separator ?? ".") || "0",
  };
}

function parseV3({ document }: Node): ArraySpec {
  const { shape, chunk_grid: grid, chunk_key_encoding: keys, ...rest } = parse("v3", document);
  if (grid.name !== "regular") throw unsupported(`the chunk grid ${show(grid.name)}`);
  if (!["default", "v2"].includes(keys.name))
    throw unsupported(`the key encoding ${show(keys.name)}`);
  if (rest.storage_transformers?.length) throw unsupported("a storage transformer");
  const files = parse("grid", grid.configuration).chunk_shape;
  const [first, ...outer] = rest.codecs as (CodecSpec | undefined)[];
  const shards =
    first?.name === "sharding_indexed" ? parse("sharding", first.configuration) : undefined;
  const codecs = shards?.codecs ?? rest.codecs;
  if (shards?.index_codecs.some(({ name }) => name !== "bytes" && name !== "crc32c"))
    throw unsupported("this index of a shard");
  let order = [...shape.keys()];
  for (const { name, configuration } of codecs) {
    if (name === "transpose")
      order = parse("order", configuration.order).map((axis) => order[axis]);
  }
  const type = typeOfV3(document.data_type, isBigEndian(codecs));
  const separator =
    parse("separator", keys.configuration.separator) ?? (keys.name === "v2" ? "." : "/");
  return {
    shape,
    type,
    files,
    chunks: shards?.chunk_shape ?? files,
    order,
    codecs: byteSteps(codecs),
    sharding: shards && {
      indexFirst: shards.index_location === "start",
      indexType: typeOfV3("uint64", isBigEndian(shards.index_codecs)),
      indexCodecs: byteSteps(shards.index_codecs),
      outerCodecs: byteSteps(outer as CodecSpec[]),
    },
    fill: parseFill(
      type,
      document.fill_value ?? null,
      show(document.data_type).includes("null_terminated"),
    ),
    dims: parse("dims", document.dimension_names) ?? undefined,
    keyOf: (cell) => (keys.name === "v2" ? cell : ["c", ...cell]).join(separator) || "0",
  };
}

export function parseArray(node: Node, zarrFormat: ZarrFormat): ArraySpec {
  const spec = zarrFormat === 2 ? parseV2(node) : parseV3(node);
  const { shape, files, chunks, order, dims = shape, type } = spec;
  if ([files, chunks, order, dims].some(({ length }) => length !== shape.length)) {
    throw invalid(
      `the shape ${show(shape)} has another number of axes than the chunks or the names of the dimensions`,
    );
  }
  if (shape.some((_, axis) => !order.includes(axis)))
    throw invalid("the order of the axes leaves one out");
  if (files.some((length, axis) => length % chunks[axis] !== 0))
    throw invalid(`chunks of ${show(chunks)} do not tile ${show(files)}`);
  if (sizeOf(chunks) * (type.size ?? 4) > MAX_UNPACKED) {
    throw new DimwiseError(
      "LIMIT_EXCEEDED",
      `a chunk of ${show(chunks)} is over the limit of 2 GB. Use smaller chunks.`,
    );
  }
  return spec;
}
