// The steps between a chunk's elements in bytes and its file.
import { DenseArray } from "../../array/dense.js";
import type { NumberStorage } from "../../array/dtype.js";
import { show } from "../../errors/show.js";
import { bytesIn } from "../binary.js";
import { deflate, inflate } from "../deflate.js";
import { unsupported } from "../file-error.js";
import { unshuffle } from "../reorder/bytes.js";
import { joinBytes, viewBytes, viewFields } from "../source/bytes.js";
import { crc32c } from "./checksum.js";
import { type Codec, type CodecSpec, compressor } from "./compressors.js";
import { type ElementType, typeOfV2 } from "./element-type.js";

const checksum: Codec = {
  encode: (bytes) => joinBytes([bytes, viewBytes(Uint32Array.of(crc32c(bytes)))]),
  decode(bytes) {
    const body = bytes.subarray(0, -4);
    if (bytes.length >= 4 && crc32c(body) === viewFields(bytes).getUint32(body.length, true))
      return body;
    throw new Error("its checksum is wrong");
  },
};

/** Takes bytes as a matrix with this many rows, and transposes it. */
function transposed(bytes: Uint8Array, rows: number): Uint8Array {
  if (!Number.isInteger(rows) || bytes.length % rows !== 0)
    throw new Error("it is not a whole number of elements");
  return bytesIn(
    new DenseArray("uint8", [bytes.length / rows, rows], bytes, [1, bytes.length / rows]),
  );
}

/** One of numcodecs' filters, which keep numbers in another dtype, `astype`. */
function filter({ name, configuration }: CodecSpec, elements: ElementType): Codec {
  const {
    dtype,
    astype,
    decode_dtype = dtype,
    encode_dtype = astype,
    scale = 1,
    offset = 0,
  } = configuration;
  const plain = decode_dtype ? typeOfV2(decode_dtype) : elements;
  const kept = encode_dtype ? typeOfV2(encode_dtype) : plain;
  const { encode } = plain;
  if (!encode || [plain, kept].some((type) => !/int|float/.test(type.dtype)))
    throw unsupported(`this use of ${show(name)}`);
  return {
    decode(bytes) {
      const stored = kept.decode(bytes, 0) as NumberStorage;
      const values = new DenseArray(plain.dtype, [stored.length]);
      const out = values.storage as NumberStorage;
      const store = (plain.dtype.endsWith("int64") ? BigInt : Number) as (value: number) => number;
      for (let i = 0; i < stored.length; i++) {
        if (name === "fixedscaleoffset")
          out[i] = store(Number(stored[i]) / Number(scale) + Number(offset));
        else out[i] = name === "delta" && i > 0 ? out[i - 1] + store(stored[i]) : store(stored[i]);
      }
      return encode(values);
    },
  };
}

export async function loadCodec(spec: CodecSpec, elements: ElementType): Promise<Codec> {
  const { level = 5, elementsize = 4 } = spec.configuration;
  switch (spec.name) {
    case "gzip":
    case "zlib": {
      const wrapping = spec.name === "gzip" ? "gzip" : "deflate";
      return {
        decode: (bytes, limit) => inflate(wrapping, bytes, limit),
        encode: (bytes) => deflate(wrapping, bytes, Number(level)),
      };
    }
    case "crc32c":
      return checksum;
    case "shuffle": {
      const width = Number(elementsize) || 1;
      if (!Number.isInteger(width) || width < 1 || width > 2 ** 16)
        throw unsupported(`a shuffle of ${show(elementsize)} bytes`);
      return {
        decode: (bytes, _, into) =>
          unshuffle(
            bytes,
            width,
            into?.length === bytes.length ? into : new Uint8Array(bytes.length),
          ),
        encode: (bytes) => transposed(bytes, bytes.length / width),
      };
    }
    case "bitround": // It only clears bits, so that the values compress better.
      return { decode: (bytes) => bytes, encode: (bytes) => bytes };
    case "delta":
    case "fixedscaleoffset":
    case "quantize":
    case "astype":
      return filter(spec, elements);
    default:
      return compressor(spec);
  }
}
