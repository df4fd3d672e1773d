import { type KernelModule, loadKernels } from "dimwise/kit";
import { type Kernels, plainKernels } from "./kernels.plain.js";
import wasm from "./kernels.wasm.js";

/** Past either bound the cached plans are forgotten, to be rebuilt as they are needed. */
const MAX_PLANS = 64;
const MAX_PLAN_BYTES = 256e6;
/** A heap cannot shrink, so one that has outgrown this is given back whole. */
const MAX_IDLE_BYTES = 512e6;

/** The kernels with their memory: cached plans at the bottom, and one call's scratch on top. */
export class Workspace {
  readonly run: Kernels;
  readonly simd: boolean;
  readonly #plans = new Map<string, unknown>();
  #kept = 0;
  #top = 0;

  constructor(private readonly module: KernelModule<Kernels>) {
    this.run = module.run;
    this.simd = module.simd;
  }

  /** All of the memory. It is stale after the next `allocate`, as is any `view`. */
  get f64(): Float64Array {
    return this.module.heap.f64;
  }

  view(at: number, doubles: number): Float64Array {
    return this.f64.subarray(at / 8, at / 8 + doubles);
  }

  /** A pointer to some doubles, and two to spare. They hold whatever an earlier call left there. */
  allocate(doubles: number): number {
    const at = this.#top;
    const top = at + 64 * Math.ceil((doubles + 2) / 8);
    this.module.heap.reserve(top);
    this.#top = top;
    return at;
  }

  /** Builds something once. What it allocates outlives the call. */
  cached<T>(key: string, build: () => T): T {
    if (!this.#plans.has(key)) {
      this.#plans.set(key, build());
      this.#kept = this.#top;
    }
    return this.#plans.get(key) as T;
  }

  release(): void {
    if (this.#plans.size > MAX_PLANS || this.#kept > MAX_PLAN_BYTES) {
      this.#plans.clear();
      this.#kept = 0;
    }
    this.#top = this.#kept;
  }
}

let kernels: (() => KernelModule<Kernels>) | undefined;
const workspaces = new WeakMap<KernelModule<Kernels>, Workspace>();

/** Lends the workspace to a function, which must not ask for it again. */
export function withWorkspace<T>(use: (space: Workspace) => T): T {
  const module = (kernels ??= loadKernels(wasm, plainKernels))();
  const space = workspaces.get(module) ?? new Workspace(module);
  workspaces.set(module, space);
  try {
    return use(space);
  } finally {
    space.release();
    if (space.f64.byteLength > MAX_IDLE_BYTES) kernels = undefined;
  }
}
