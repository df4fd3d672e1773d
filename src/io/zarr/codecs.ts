// The steps between a chunk's elements in bytes and its file. The compressors are zarrita's, with
// any that a user registers there. They trust their input, so sizes are checked here first.
import { DenseArray } from "../../array/dense.js";
import type { NumberStorage } from "../../array/dtype.js";
import { show } from "../../errors/show.js";
import { bytesIn } from "../binary.js";
import { deflate, inflate } from "../deflate.js";
import { joinBytes, viewBytes, viewFields } from "../source/bytes.js";
import { crc32c } from "./checksum.js";
import { type ElementType, typeOfV2, unsupported } from "./element-type.js";

export interface CodecSpec {
  readonly name: string;
  readonly configuration: Readonly<Record<string, unknown>>;
}

export interface Codec {
  /** Leaves its input as it is, and refuses to give more than `limit` bytes. */
  decode(bytes: Uint8Array, limit: number): Uint8Array | Promise<Uint8Array>;
  encode?(bytes: Uint8Array): Uint8Array | Promise<Uint8Array>;
}

/** The size that a frame claims to unpack to, from the header that its format defines. */
const CLAIMED_SIZE: Readonly<Record<string, (view: DataView) => number>> = {
  lz4: (view) => view.getUint32(0, true),
  blosc(view) {
    if (view.getUint32(12, true) > view.byteLength)
      throw new Error("it is shorter than its header says");
    return view.getUint32(4, true);
  },
  zstd(view) {
    const flags = view.getUint8(4);
    const single = (flags >> 5) & 1;
    const at = 6 - single + [0, 1, 2, 4][flags & 3];
    return flags >> 6 === 3
      ? Number(view.getBigUint64(at, true))
      : flags >> 6 === 2
        ? view.getUint32(at, true)
        : 0;
  },
};

interface Compressor {
  readonly kind?: string;
  decode(bytes: Uint8Array): Promise<Uint8Array>;
  encode(bytes: Uint8Array): Promise<Uint8Array>;
}

async function compressor({ name, configuration }: CodecSpec): Promise<Codec> {
  const { registry } = await import("zarrita");
  const Class = await (registry.get(name) ?? registry.get(`numcodecs.${name}`))?.();
  const shuffle = ["noshuffle", "shuffle", "bitshuffle"].indexOf(String(configuration.shuffle));
  const made = Class?.fromConfig(
    { ...configuration, ...(shuffle >= 0 && { shuffle }) },
    undefined as never,
  );
  const codec = made as Compressor | undefined;
  if (!codec || (codec.kind ?? "bytes_to_bytes") !== "bytes_to_bytes")
    throw unsupported(`the codec ${show(name)}`);
  return {
    encode: (bytes) => codec.encode(bytes),
    decode(bytes, limit) {
      if (Object.hasOwn(CLAIMED_SIZE, name)) {
        if (bytes.length < (name === "blosc" ? 16 : 5))
          throw new Error(`it is too short to be ${name}`);
        const size = CLAIMED_SIZE[name](viewFields(bytes));
        if (size > limit)
          throw new Error(`it claims to unpack to ${size} bytes, more than a chunk has`);
      }
      return codec.decode(bytes);
    },
  };
}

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
    case "shuffle":
      return {
        decode: (bytes) => transposed(bytes, Number(elementsize)),
        encode: (bytes) => transposed(bytes, bytes.length / Number(elementsize)),
      };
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
