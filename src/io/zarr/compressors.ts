// Compression comes from zarrita's registry, which users may add to, except where that would let
// damage through or Node has something faster.
import { show } from "../../errors/show.js";
import { type Done, whenDone } from "../deflate.js";
import { inNode, loadInNode } from "../node.js";
import { viewFields } from "../source/bytes.js";
import { unpackBlosc, unpackLz4 } from "./blosc/unpack.js";
import { unsupported } from "./element-type.js";

export interface CodecSpec {
  readonly name: string;
  readonly configuration: Readonly<Record<string, unknown>>;
}

export interface Codec {
  /** Leaves its input as it is, and gives at most `limit` bytes, perhaps by filling `into`. */
  decode(bytes: Uint8Array, limit: number, into?: Uint8Array): Uint8Array | Promise<Uint8Array>;
  encode?(bytes: Uint8Array): Uint8Array | Promise<Uint8Array>;
}

interface Registered {
  readonly kind?: string;
  decode(bytes: Uint8Array): Promise<Uint8Array>;
  encode(bytes: Uint8Array): Promise<Uint8Array>;
}

async function load({ name, configuration }: CodecSpec): Promise<Registered> {
  const { registry } = await import("zarrita");
  const Class = await (registry.get(name) ?? registry.get(`numcodecs.${name}`))?.();
  // v3 spells out what the library takes as a number.
  const shuffle = ["noshuffle", "shuffle", "bitshuffle"].indexOf(String(configuration.shuffle));
  const settings = { ...configuration, ...(shuffle >= 0 && { shuffle }) };
  const codec = Class?.fromConfig(settings, undefined as never) as Registered | undefined;
  if (codec && (codec.kind ?? "bytes_to_bytes") === "bytes_to_bytes") return codec;
  throw unsupported(`the codec ${show(name)}`);
}

function registered(spec: CodecSpec): Registered {
  let loading: Promise<Registered> | undefined;
  return {
    decode: async (bytes) => (await (loading ??= load(spec))).decode(bytes),
    encode: async (bytes) => (await (loading ??= load(spec))).encode(bytes),
  };
}

function requireWithin(size: number, limit: number): number {
  if (size <= limit) return size;
  throw new Error(`it claims to unpack to ${size} bytes, more than a chunk has`);
}

const allocator = (limit: number, into?: Uint8Array) => (size: number) =>
  into?.length === size ? into : new Uint8Array(requireWithin(size, limit));

/** The size in the header of a Zstandard frame (RFC 8878), where it is wide enough to matter. */
function claimedSize(frame: Uint8Array): number {
  const flags = frame[4];
  const at = 6 - ((flags >> 5) & 1) + [0, 1, 2, 4][flags & 3];
  const width = [0, 0, 4, 8][flags >> 6];
  if (frame.length < 9 || frame.length < at + width)
    throw new Error("it is too short to be Zstandard");
  return frame.subarray(at, at + width).reduceRight((size, byte) => size * 256 + byte, 0);
}

type NativeStep = (bytes: Uint8Array, options: object, done: Done) => void;

/** From 22.15 on, Node has Zstandard, and runs it on other threads. */
interface NativeZstd {
  readonly zstdCompress?: NativeStep;
  readonly zstdDecompress?: NativeStep;
  readonly constants?: Readonly<Record<string, number>>;
}

async function zstd(spec: CodecSpec): Promise<Required<Codec>> {
  const {
    zstdCompress,
    zstdDecompress,
    constants = {},
  } = (inNode() ? await loadInNode("node:zlib") : {}) as NativeZstd;
  const portable = registered(spec);
  const { level = 0, checksum } = spec.configuration;
  return {
    decode(bytes, limit) {
      const chunkSize = (requireWithin(claimedSize(bytes), limit) || 1 << 17) + 64;
      if (!zstdDecompress) return portable.decode(bytes);
      return whenDone((done) =>
        zstdDecompress(bytes, { maxOutputLength: Math.max(1, limit), chunkSize }, done),
      );
    },
    encode(bytes) {
      if (!zstdCompress) return portable.encode(bytes);
      const params = {
        [constants.ZSTD_c_compressionLevel]: level,
        [constants.ZSTD_c_checksumFlag]: Number(checksum === true),
      };
      // Older readers need the size in the header.
      const options = { params, pledgedSrcSize: bytes.length, chunkSize: 1 << 18 };
      return whenDone((done) => zstdCompress(bytes, options, done));
    },
  };
}

export async function compressor(spec: CodecSpec): Promise<Codec> {
  if (spec.name === "zstd") return zstd(spec);
  const codec = registered(spec);
  if (spec.name === "blosc") {
    const inner = await zstd({ name: "zstd", configuration: {} });
    return {
      ...codec,
      decode: (bytes, limit, into) => unpackBlosc(bytes, allocator(limit, into), inner.decode),
    };
  }
  if (spec.name !== "lz4") return codec;
  return {
    ...codec,
    decode(bytes, limit, into) {
      if (bytes.length < 4) throw new Error("it is too short to be LZ4");
      return unpackLz4(
        bytes.subarray(4),
        allocator(limit, into)(viewFields(bytes).getUint32(0, true)),
      );
    },
  };
}
