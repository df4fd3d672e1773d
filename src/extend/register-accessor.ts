import type { ZodType } from "zod";
import { $ZodType } from "zod/v4/core";
import { DataArray } from "../containers/data-array.js";
import { DataTree } from "../containers/data-tree.js";
import { Dataset } from "../containers/dataset.js";
import { DimwiseError } from "../errors/error.js";
import { is } from "../errors/is.js";
import { defineOptions, requireFunction, validate } from "../errors/options.js";
import { show } from "../errors/show.js";
import type { Container, ContainerKind } from "../labels/container.js";
import type { Many } from "../labels/types.js";

/** The container class of each kind. */
export interface ContainerOf {
  DataArray: DataArray;
  Dataset: Dataset;
  DataTree: DataTree;
}

/** A class that is constructed with the object, or a function of it. */
export type AccessorFactory<X> = { build(x: X): unknown }["build"] | (new (x: never) => unknown);

export interface AccessorOptions<Kind extends ContainerKind = ContainerKind> {
  /** The containers that get the accessor. By default all three. */
  readonly on?: Many<Kind>;
  /** A zod schema that the object must pass before the accessor is built. */
  readonly schema?: ZodType;
  /** Whether an object keeps the accessor once it is built. Default `true`. */
  readonly cache?: boolean;
  /** Whether to replace another accessor of this name until this one is unregistered. */
  readonly override?: boolean;
}

const KINDS = ["DataArray", "Dataset", "DataTree"] as const;
const PROTOTYPES: Record<ContainerKind, object> = {
  DataArray: DataArray.prototype,
  Dataset: Dataset.prototype,
  DataTree: DataTree.prototype,
};

/**
 * Members that arrive after the first release are listed here. They yield to an accessor of their
 * name, so that a new verb breaks no toolkit.
 */
export const yieldingMembers = new Set<string>();

const readOptions = defineOptions(() => ({
  on: is
    .preprocess((on) => [on ?? KINDS].flat(), is.array(is.oneOf(KINDS)).min(1))
    .default([...KINDS]),
  schema: is
    .custom<ZodType>((given) => given instanceof $ZodType, "expected a zod schema")
    .optional(),
  cache: is.boolean().default(true),
  override: is.boolean().default(false),
}));

/** For each kind and name: whatever the prototype had of its own, then each registration in turn. */
const stacks = new Map<string, (PropertyDescriptor | undefined)[]>();

function stackOf(kind: ContainerKind, name: string): (PropertyDescriptor | undefined)[] {
  const key = `${kind}.${name}`;
  const stack = stacks.get(key) ?? [Object.getOwnPropertyDescriptor(PROTOTYPES[kind], name)];
  stacks.set(key, stack);
  return stack;
}

function install(kind: ContainerKind, name: string): void {
  const top = stackOf(kind, name).at(-1);
  if (top) Object.defineProperty(PROTOTYPES[kind], name, top);
  else Reflect.deleteProperty(PROTOTYPES[kind], name);
}

function requireFree(kind: ContainerKind, name: string, override: boolean): void {
  const registered = stackOf(kind, name).length > 1;
  // An object with a "then" would be taken for a promise.
  const builtIn = (name in PROTOTYPES[kind] && !yieldingMembers.has(name)) || name === "then";
  if (registered ? override : !builtIn) return;
  throw new DimwiseError(
    "NAME_CONFLICT",
    registered
      ? `registerAccessor: ${kind} already has an accessor ${show(name)}. Choose another name, or pass { override: true }.`
      : `registerAccessor: ${show(name)} is a built-in member of ${kind}, which no accessor may replace. Choose another name.`,
  );
}

function isClass(factory: object): factory is new (x: Container) => unknown {
  const prototype = Object.getOwnPropertyDescriptor(factory, "prototype");
  if (!prototype?.value) return false;
  // A class compiled to a plain function is known by the methods on its prototype.
  return !prototype.writable || Reflect.ownKeys(prototype.value as object).length > 1;
}

function build(name: string, factory: object, schema: ZodType | undefined, x: Container): unknown {
  try {
    if (schema) validate(`the ${x.kind} does not fit its schema`, schema, x, "SCHEMA_VIOLATION");
    return isClass(factory) ? new factory(x) : (factory as (x: Container) => unknown)(x);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : show(cause);
    const message = `The accessor ${show(name)} cannot serve this ${x.kind}: ${reason}`;
    throw new DimwiseError("ACCESSOR_FAILED", message, { cause });
  }
}

/**
 * Adds a property to the containers, built from each object on first use. It may be a namespace or a
 * function. Returns a function that takes the registration back.
 *
 * @example
 * registerAccessor("geo", GeoAccessor, { on: "Dataset" });
 * registerAccessor("scaled", (x) => (factor: number) => x.multiply(factor));
 */
export function registerAccessor<Kind extends ContainerKind = ContainerKind>(
  name: string,
  factory: AccessorFactory<ContainerOf[Kind]>,
  options?: AccessorOptions<Kind>,
): () => void {
  if (typeof name !== "string" || name === "") {
    throw new DimwiseError(
      "INVALID_ARGUMENT",
      `registerAccessor: expected a name, but got ${show(name)}.`,
    );
  }
  requireFunction("registerAccessor", factory);
  // Reading options builds their schema, which a program that passes none should not pay for.
  const {
    on = KINDS,
    schema,
    cache = true,
    override = false,
  } = options === undefined ? {} : readOptions("registerAccessor", options);
  const kinds = new Set(on);
  for (const kind of kinds) requireFree(kind, name, override);

  const built = new WeakMap<Container, unknown>();
  const descriptor: PropertyDescriptor = {
    configurable: true,
    get(this: Container) {
      if (built.has(this)) return built.get(this);
      const accessor = build(name, factory, schema, this);
      if (cache) built.set(this, accessor);
      return accessor;
    },
  };
  for (const kind of kinds) {
    stackOf(kind, name).push(descriptor);
    install(kind, name);
  }
  return () => {
    for (const kind of kinds) {
      const stack = stackOf(kind, name);
      if (stack.includes(descriptor)) stack.splice(stack.indexOf(descriptor), 1);
      install(kind, name);
    }
  };
}
