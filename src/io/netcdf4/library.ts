// h5wasm's build for browsers serves in Node too. It sees only the files that are lent to it, so a
// link within a file cannot reach another, and it takes no locks.
import { loadOptional } from "../../errors/optional.js";
import { hasSignature, viewFields } from "../source/bytes.js";

type H5wasm = typeof import("h5wasm");
export type Library = Awaited<H5wasm["ready"]>;

/** A file's contents, which HDF5 reads and writes synchronously. */
export interface Medium {
  readonly size: number;
  read(target: Uint8Array, position: number): void;
  write?(bytes: Uint8Array, position: number): void;
  resize?(size: number): void;
}

type Transfer = (
  stream: unknown,
  heap: Int8Array,
  at: number,
  length: number,
  position: number,
) => number;

/** What is used of Emscripten's file system, whose internals have no types. */
interface FileSystem {
  readonly streams: { stream_ops: { write: Transfer } }[];
  readonly ErrnoError: new (code: number) => Error;
  create(path: string): {
    usedBytes: number;
    node_ops: { setattr(node: unknown, changes: { size?: number }): void };
    stream_ops: { read: Transfer; write: Transfer };
  };
  unlink(path: string): void;
}

const EIO = 29;
const slice = (heap: Int8Array, at: number, length: number): Uint8Array =>
  new Uint8Array(heap.buffer, at, length);

/**
 * HDF5 walks a "global heap", where strings and references lie, by the sizes of its objects. One that
 * has none makes it loop for ever, so each heap is walked here first, as it is read.
 */
function checkHeap(start: Uint8Array, position: number, medium: Medium): void {
  const HEADER = 16;
  if (start.length < HEADER || start[0] !== 0x47 || !hasSignature(start, "GCOL\x01\0\0\0")) return;
  const sizeAt = (view: DataView, at: number): number => Number(view.getBigUint64(at + 8, true));
  const size = sizeAt(viewFields(start), 0);
  if (position + size > medium.size) return;
  const whole = new Uint8Array(size);
  medium.read(whole, position);
  const view = viewFields(whole);
  for (let at = HEADER; at + HEADER <= size;) {
    const isFree = view.getUint16(at, true) === 0;
    const step = isFree ? sizeAt(view, at) : HEADER + Math.ceil(sizeAt(view, at) / 8) * 8;
    if (step === 0 || (at += step) > size)
      throw new Error(`the heap at byte ${position} is malformed`);
  }
}

let loading: Promise<Library> | undefined;

export function loadLibrary(): Promise<Library> {
  return (loading ??= loadOptional("netCDF-4", "h5wasm", () =>
    // The handler tells bundlers that the package may be absent.
    import("h5wasm").catch((error: unknown) => Promise.reject(error)),
  ).then(({ ready }) => ready));
}

let files = 0;

/** An open HDF5 file. */
export class Hdf5File {
  readonly id: bigint;
  readonly #fs: FileSystem;
  readonly #path = `/dimwise-${files++}.h5`;
  /** What the medium threw, which cannot pass through HDF5. */
  #fault: unknown;

  constructor(
    readonly library: Library,
    readonly medium: Medium,
  ) {
    this.#fs = library.FS as unknown as FileSystem;
    this.#lend(medium);
    // Version 1.8 of the format is what every netCDF-4 library reads.
    const [mode, version] = medium.write
      ? [library.H5F_ACC_TRUNC, library.H5F_LIBVER_V18]
      : [library.H5F_ACC_RDONLY, -1];
    try {
      this.id = this.call(() => library.open(this.#path, mode, true, version, version));
    } catch (error) {
      this.#fs.unlink(this.#path);
      throw error;
    }
  }

  #lend(medium: Medium): void {
    const node = this.#fs.create(this.#path);
    const guarded = (work: () => void): void => {
      try {
        work();
      } catch (error) {
        this.#fault ??= error;
        throw new this.#fs.ErrnoError(EIO);
      }
    };
    node.usedBytes = medium.size;
    node.node_ops = {
      ...node.node_ops,
      setattr(_, { size }) {
        if (size !== undefined) guarded(() => medium.resize?.((node.usedBytes = size)));
      },
    };
    node.stream_ops = {
      ...node.stream_ops,
      read(_, heap, at, wanted, position) {
        const length = Math.max(0, Math.min(wanted, node.usedBytes - position));
        guarded(() => {
          medium.read(slice(heap, at, length), position);
          if (!medium.write) checkHeap(slice(heap, at, length), position, medium);
        });
        return length;
      },
      write(_, heap, at, length, position) {
        guarded(() => medium.write?.(slice(heap, at, length), position));
        node.usedBytes = Math.max(node.usedBytes, position + length);
        return length;
      },
    };
  }

  /**
   * Runs calls into HDF5, and throws if it complains. h5wasm ignores most failures and goes on with
   * stale memory, and its handler that throws unwinds through C; so the error stream is watched.
   */
  call<T>(work: (library: Library) => T): T {
    const errors = this.#fs.streams[2];
    const usual = errors.stream_ops;
    let complaint = "";
    const write: Transfer = (_, heap, at, length) => {
      if (complaint.length < 1e4) complaint += new TextDecoder().decode(slice(heap, at, length));
      return length;
    };
    errors.stream_ops = { ...usual, write };
    let result: T | undefined;
    try {
      result = work(this.library);
    } catch (error) {
      if (complaint === "") this.#fault ??= error;
    } finally {
      errors.stream_ops = usual;
    }
    const fault = this.#fault;
    this.#fault = undefined;
    if (fault !== undefined) throw fault;
    if (complaint === "") return result as T;
    // The first failure's stack, whose last entry is the cause.
    const causes = complaint.split("HDF5-DIAG")[1]?.match(/(?<=\(\): ).*/g);
    throw new Error(`HDF5 reports: ${causes?.slice(-2).join(": ") ?? complaint.trim()}`);
  }

  /** Lends some of HDF5's memory. A call may move it, so `view` is to be asked for afresh. */
  withMemory<T>(length: number, use: (pointer: bigint, view: () => Uint8Array) => T): T {
    const { library } = this;
    const pointer = length < library.MAXIMUM_MEMORY ? library._malloc(Math.max(1, length)) : 0;
    if (pointer === 0) throw new Error(`${length} bytes at once are more than HDF5 has room for`);
    try {
      return use(BigInt(pointer), () => library.HEAPU8.subarray(pointer, pointer + length));
    } finally {
      library._free(pointer);
    }
  }

  close(): void {
    try {
      this.call((library) => library.close_file(this.id));
    } finally {
      this.#fs.unlink(this.#path);
    }
  }

  /** Closes a file in which there is nothing to lose, whatever state it is in. */
  abandon(): void {
    try {
      this.close();
    } catch {
      // The fault that led here is the one to report.
    }
  }
}
