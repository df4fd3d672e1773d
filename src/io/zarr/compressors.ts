// Compression comes from zarrita's registry, which users may add to, except where that would let
// damage through or Node has something faster.
import { show } from "../../errors/show.js";
import { unpackBlosc } from "../compression/blosc.js";
import { unpackLz4 } from "../compression/lz4.js";
import { claimedSize, unpackZstd } from "../compression/zstd.js";
import { type Done, whenDone } from "../deflate.js";
import { unsupported } from "../file-error.js";
import { inNode, loadInNode } from "../node.js";
import { viewFields } from "../source/bytes.js";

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

const allocator = (limit: number, into?: Uint8Array) => (size: number) => {
  if (size <= limit) return into?.length === size ? into : new Uint8Array(size);
  throw new Error(`it claims to unpack to ${size} bytes, more than a chunk has`);
};

type NativeStep = (bytes: Uint8Array, options: object, done: Done) => void;

/** From 22.15 on, Node has Zstandard, and runs it on other threads. */
interface NativeZstd {
  readonly zstdCompress?: NativeStep;
  readonly zstdDecompress?: NativeStep;
  readonly constants?: Readonly<Record<string, number>>;
}

/** Fewer bytes than this are unpacked sooner here than on another thread. */
const WORTH_A_THREAD = 1 << 16;

async function zstd(spec: CodecSpec): Promise<Required<Codec>> {
  const {
    zstdCompress,
    zstdDecompress,
    constants = {},
  } = (inNode() ? await loadInNode("node:zlib") : {}) as NativeZstd;
  const portable = registered(spec);
  const { level = 0, checksum } = spec.configuration;
  return {
    async decode(bytes, limit, into) {
      // Node's stops quietly at the end of the first frame, or of one that is cut short.
      if (zstdDecompress && limit >= WORTH_A_THREAD && claimedSize(bytes) === limit) {
        const options = { maxOutputLength: limit, chunkSize: limit + 64 };
        const plain = await whenDone((done) => zstdDecompress(bytes, options, done));
        if (plain.length === limit) return plain;
      }
      return unpackZstd(bytes, limit, into);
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
  if (spec.name === "blosc")
    return { ...codec, decode: (bytes, limit, into) => unpackBlosc(bytes, allocator(limit, into)) };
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
