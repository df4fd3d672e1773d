import { DimwiseError } from "../errors/error.js";
import { settings } from "./settings.js";

const PAGE = 65536;
/** Pointers are 32 bits, and the plain twins shift them as signed integers. */
const MAX_HEAP = 2 ** 31 - PAGE;
/**
 * Growing a memory detaches its buffer, after which V8 checks for that in every loop over a typed array
 * in the whole program. So a memory starts large: pages cost nothing until they are touched.
 */
const FIRST_PAGES = 128;

/** A `WebAssembly.Memory`, which has no type in a program without the DOM's. */
interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

/** The scratch memory of one kernel module. A pointer is a byte offset into it. */
export class Heap {
  f64!: Float64Array;
  f32!: Float32Array;
  i32!: Int32Array;

  constructor(private readonly memory?: Memory) {
    this.#look(memory?.buffer ?? new ArrayBuffer(PAGE));
  }

  /** Grows to at least this many bytes, keeping the contents. Views taken earlier are then stale. */
  reserve(bytes: number): void {
    const missing = bytes - this.f64.byteLength;
    if (missing <= 0) return;
    if (bytes > MAX_HEAP) {
      const message = `A kernel needs ${bytes} bytes of scratch, over the limit of ${MAX_HEAP}.`;
      throw new DimwiseError("LIMIT_EXCEEDED", `${message} Work on shorter pieces.`);
    }
    const pages = Math.ceil(missing / PAGE);
    this.memory?.grow(pages);
    const kept = this.f64;
    this.#look(this.memory?.buffer ?? new ArrayBuffer(kept.byteLength + pages * PAGE));
    if (!this.memory) this.f64.set(kept);
  }

  #look(buffer: ArrayBuffer): void {
    this.f64 = new Float64Array(buffer);
    this.f32 = new Float32Array(buffer);
    this.i32 = new Int32Array(buffer);
  }
}

/** The functions of a kernel module, with the memory that they work in. */
export interface KernelModule<Functions> {
  readonly run: Functions;
  readonly heap: Heap;
  /** Whether these are the WebAssembly functions rather than their plain twins. */
  readonly simd: boolean;
}

/** Once a policy has refused one module, no other is tried: a page reports each attempt as a violation. */
let refused = false;

/** Every module starts with these four bytes, which tell hexadecimal from base64. */
const MAGIC = "0061736d";

function bytesOf(code: string): Uint8Array<ArrayBuffer> {
  if (!code.startsWith(MAGIC)) return Uint8Array.from(atob(code), (char) => char.charCodeAt(0));
  const bytes = new Uint8Array(code.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = parseInt(code.slice(2 * i, 2 * i + 2), 16);
  return bytes;
}

function instantiate<Functions>(code: string): KernelModule<Functions> | null {
  if (refused) return null;
  try {
    const memory = new WebAssembly.Memory({ initial: FIRST_PAGES });
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytesOf(code)), {
      env: { memory },
    });
    return { run: exports as Functions, heap: new Heap(memory), simd: true };
  } catch (error) {
    // WebAssembly is absent, lacks SIMD, or is forbidden by a content security policy.
    refused = error instanceof Error && /security.policy|CSP/i.test(error.message);
    return null;
  }
}

/**
 * Pairs a WebAssembly module, which imports `env.memory`, with its twin in plain TypeScript. Both
 * take pointers into a `Heap`, so the code that feeds them is written once. The returned function
 * compiles on first use, and gives the twin where WebAssembly cannot run or `simd` is off. The
 * module comes as base64, or as lower-case hexadecimal, which is longer but a quarter smaller once gzipped.
 *
 * @example
 * const kernels = loadKernels(base64, (heap) => ({ scale(at: number, n: number) { ... } }));
 * const { run, heap } = kernels();
 */
export function loadKernels<Functions>(
  code: string,
  twin: (heap: Heap) => Functions,
): () => KernelModule<Functions> {
  let fast: KernelModule<Functions> | null | undefined;
  let plain: KernelModule<Functions> | undefined;
  return () => {
    if (settings.simd && fast === undefined) fast = instantiate(code);
    if (settings.simd && fast) return fast;
    if (plain) return plain;
    const heap = new Heap();
    return (plain = { run: twin(heap), heap, simd: false });
  };
}
