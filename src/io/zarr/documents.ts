// The metadata that we write, in the layout that xarray reads.
import { bytesOf, type DType, isFloat } from "../../array/dtype.js";
import type { Shape } from "../../array/shape.js";
import { show } from "../../errors/show.js";
import type { Attrs } from "../../labels/attrs.js";
import { encodeText } from "../binary.js";
import { omit, storedValue } from "../cf/attributes.js";
import { type Encoding, lengthsAlong } from "../cf/encoding.js";
import type { PreparedVariable } from "../cf/prepare.js";
import { storedChunks } from "../chunk-shape.js";
import { unstorable } from "../file-error.js";
import { viewBytes } from "../source/bytes.js";
import type { CodecSpec } from "./compressors.js";
import { notationOf } from "./element-type.js";
import type { Hierarchy } from "./hierarchy.js";
import { formatJson } from "./json.js";
import type { Node, ZarrFormat } from "./metadata.js";
import { joinKey } from "./store.js";

const LITTLE_ENDIAN = { name: "bytes", configuration: { endian: "little" } };

function compressorOf(
  { compression = "zstd", level }: Encoding,
  dtype: DType,
  zarrFormat: ZarrFormat,
): CodecSpec | undefined {
  const inV3 = zarrFormat === 3;
  if (compression === "none") return undefined;
  if (compression === "zstd")
    return { name: "zstd", configuration: { level: level ?? 1, ...(inV3 && { checksum: false }) } };
  // v3 has DEFLATE only in gzip's wrapping.
  if (compression !== "blosc")
    return { name: inV3 ? "gzip" : compression, configuration: { level: level ?? 4 } };
  const shuffle = inV3 ? { shuffle: "shuffle", typesize: bytesOf(dtype) } : { shuffle: 1 };
  return {
    name: "blosc",
    configuration: { cname: "lz4", clevel: level ?? 5, ...shuffle, blocksize: 0 },
  };
}

const inJson = (value: number | bigint): unknown =>
  typeof value === "number" && !Number.isFinite(value) ? String(value) : value;

function defaultFill(dtype: DType): unknown {
  if (dtype === "complex128") return ["NaN", "NaN"];
  return dtype === "string" ? "" : dtype === "bool" ? false : isFloat(dtype) ? "NaN" : 0;
}

export function arrayNode(name: string, v: PreparedVariable, zarrFormat: ZarrFormat): Node {
  const { dims, array, attrs, encoding } = v;
  const { dtype, shape } = array;
  if (Object.hasOwn(attrs, "_ARRAY_DIMENSIONS")) {
    throw unstorable(
      `${show(name)} has the attribute "_ARRAY_DIMENSIONS", a name that Zarr keeps for itself. Rename it.`,
    );
  }
  const chunks = storedChunks(array, lengthsAlong(encoding.chunks, dims));
  const compressor = compressorOf(encoding, dtype, zarrFormat);
  const fill = /int|float/.test(dtype) ? storedValue(attrs._FillValue, dtype) : undefined;
  if (zarrFormat === 2) {
    const document = {
      zarr_format: 2,
      shape,
      chunks,
      dtype: notationOf(dtype),
      fill_value: fill === undefined ? null : inJson(fill),
      order: "C",
      filters: dtype === "string" ? [{ id: "vlen-utf8" }] : null,
      compressor: compressor ? { id: compressor.name, ...compressor.configuration } : null,
    };
    return {
      isArray: true,
      document,
      attrs: { ...omit(attrs, fill === undefined ? [] : ["_FillValue"]), _ARRAY_DIMENSIONS: dims },
    };
  }
  const codecs = [
    dtype === "string" ? { name: "vlen-utf8", configuration: {} } : LITTLE_ENDIAN,
    ...(compressor ? [compressor] : []),
  ];
  const wanted = lengthsAlong(encoding.shards, dims);
  const files: Shape = chunks.map(
    (length, axis) => length * Math.ceil((wanted[axis] ?? length) / length),
  );
  const sharding = {
    chunk_shape: chunks,
    codecs,
    index_codecs: [LITTLE_ENDIAN, { name: "crc32c" }],
    index_location: "end",
  };
  const mark =
    typeof fill === "number" && isFloat(dtype)
      ? btoa(String.fromCharCode(...viewBytes(Float64Array.of(fill))))
      : fill;
  const attributes = mark === undefined ? attrs : { ...attrs, _FillValue: mark };
  const document = {
    zarr_format: 3,
    node_type: "array",
    shape,
    data_type: dtype,
    chunk_grid: { name: "regular", configuration: { chunk_shape: files } },
    chunk_key_encoding: { name: "default", configuration: { separator: "/" } },
    fill_value: fill === undefined ? defaultFill(dtype) : inJson(fill),
    codecs: wanted.some(Boolean) ? [{ name: "sharding_indexed", configuration: sharding }] : codecs,
    dimension_names: dims,
    attributes,
  };
  return { isArray: true, document, attrs: attributes };
}

export function groupNode(attrs: Attrs, zarrFormat: ZarrFormat): Node {
  const document =
    zarrFormat === 2
      ? { zarr_format: 2 }
      : { zarr_format: 3, node_type: "group", attributes: attrs };
  return { isArray: false, document, attrs };
}

/** The files of a store's metadata by key, those that make it open coming last. */
export function metadataFiles({
  nodes,
  zarrFormat,
  consolidated,
}: Hierarchy): [key: string, bytes: Uint8Array][] {
  const documents = [...nodes].flatMap(
    ([prefix, { isArray, document, attrs }]): [string, Attrs][] => {
      formatJson(attrs, [`/${prefix}`]);
      if (zarrFormat === 3) return [[joinKey(prefix, "zarr.json"), document]];
      return [
        [joinKey(prefix, ".zattrs"), attrs],
        [joinKey(prefix, isArray ? ".zarray" : ".zgroup"), document],
      ];
    },
  );
  const files = new Map([...documents.filter(([key]) => key.includes("/")), ...documents]);
  if (consolidated && zarrFormat === 2) {
    files.set(".zmetadata", {
      zarr_consolidated_format: 1,
      metadata: Object.fromEntries(documents),
    });
  } else if (consolidated) {
    const below = [...nodes].flatMap(([prefix, { document }]) =>
      prefix ? [[prefix, document]] : [],
    );
    const summary = {
      kind: "inline",
      must_understand: false,
      metadata: Object.fromEntries(below) as Attrs,
    };
    files.set("zarr.json", { ...nodes.get("")?.document, consolidated_metadata: summary });
  }
  return [...files].map(([key, document]) => [key, encodeText(formatJson(document))]);
}
