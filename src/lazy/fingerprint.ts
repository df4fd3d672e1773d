import { flatten } from "../array/copy.js";
import type { NDArray } from "../array/dense.js";
import { type Call, findKernel, type Kernel } from "../array/kernel.js";
import { toDense } from "../backend/dispatch.js";
import { isList, isPlainObject } from "../errors/show.js";
import { ancestry } from "./ancestry.js";
import { asChunked } from "./leaves.js";
import type { Operation } from "./operation.js";
import type { ChunkSource } from "./storage.js";

/** Digesting copies its input, so large arrays go a slice at a time. */
const SLICE = 2 ** 24;

/** Whether JSON gives the value back as it is. */
function isJson(value: unknown): boolean {
  if (typeof value === "number") return Number.isFinite(value) && !Object.is(value, -0);
  if (Array.isArray(value)) return [...(value as unknown[])].every(isJson);
  if (isPlainObject(value)) return Object.values(value).every((v) => v === undefined || isJson(v));
  return value === null || typeof value === "string" || typeof value === "boolean";
}

/** Whether a name and JSON say all that there is to say of the call. */
export function isNameable({ kernel, params }: Call<Kernel>): boolean {
  return findKernel(kernel.name) === kernel && (params === undefined || isJson(params));
}

async function digest(data: ArrayBufferView | string): Promise<string> {
  const view = typeof data === "string" ? new TextEncoder().encode(data) : data;
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  const digests: string[] = [];
  for (let at = 0; at < bytes.length; at += SLICE) {
    const hash = await crypto.subtle.digest("SHA-256", bytes.slice(at, at + SLICE));
    digests.push(Array.from(new Uint8Array(hash), (b) => b.toString(16).padStart(2, "0")).join(""));
  }
  return digests.length > 1 ? digest(digests.join()) : digests.join();
}

/** What an operation does, as plain data, or nothing if it cannot be told from another. */
async function identify(operation: Operation): Promise<unknown> {
  const { kind, derived, call, source, array, ...rest } = operation as {
    kind: string;
    derived?: unknown;
    call?: Call<Kernel>;
    source?: ChunkSource;
    array?: NDArray;
  };
  if (call) {
    // With the text of its functions, a kernel that was mended after a failure starts afresh.
    const kernel = Object.values(call.kernel).map(String);
    return isNameable(call) ? [kernel, call.params, rest] : undefined;
  }
  if (source) {
    const version = await source.version?.();
    return version === undefined ? undefined : [source.description, version];
  }
  if (!array) return rest;
  const values = flatten(toDense(array));
  return digest(Array.isArray(values) ? JSON.stringify(values) : values);
}

/**
 * Text that is the same for the same computation on the same data, in any process. There is none
 * for one with a closure or a source of unknown version, since either may have changed unseen.
 */
export async function fingerprint(arrays: readonly NDArray[]): Promise<string | undefined> {
  const roots = arrays.map(asChunked);
  const prints = new Map<NDArray, string>();
  for (const array of ancestry(roots)) {
    const { name, operation, inputs } = array.recipe;
    const identity = await identify(operation);
    if (identity === undefined) return undefined;
    const parts = [name, array.dtype, array.shape, identity, inputs.map((a) => prints.get(a))];
    const listed = (_: string, value: unknown): unknown =>
      isList(value) ? Array.from(value) : value;
    prints.set(array, await digest(JSON.stringify(parts, listed)));
  }
  return digest(JSON.stringify(roots.map((root) => prints.get(root))));
}
