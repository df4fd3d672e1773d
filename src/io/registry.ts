import { DimwiseError } from "../errors/error.js";
import { show, showNames } from "../errors/show.js";
import { suggest } from "../errors/suggest.js";
import { FileError } from "./file-error.js";
import { adviceOnForeign } from "./foreign.js";
import type { Format, Late, Reader, Writer } from "./format.js";
import type { Source } from "./source/source.js";

const HEAD_BYTES = 4096;

/** The newest first, so that a later format wins an extension or a signature. */
const formats: Format[] = [];

export interface RegisterFormatOptions {
  /** Whether to replace a format of the same name, until this one is unregistered. */
  readonly override?: boolean;
}

/**
 * Adds a file format to `openDataset`, `save` and `encode`, and returns a function that removes it.
 *
 * @example
 * registerFormat({ name: "grib", extensions: [".grib"], detect, reader: () => import("./grib.js") });
 */
export function registerFormat(
  format: Format,
  { override }: RegisterFormatOptions = {},
): () => void {
  const { name, reader, writer } = (format ?? {}) as Partial<Format>;
  if (typeof name !== "string" || !(reader ?? writer)) {
    const message = `registerFormat: expected a name, and a reader or a writer, but got ${show(format)}.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  if (!override && formats.some((other) => other.name === name)) {
    const message = `registerFormat: ${show(name)} is taken. Choose another name, or pass { override: true }.`;
    throw new DimwiseError("NAME_CONFLICT", message);
  }
  formats.unshift(format);
  return () => {
    if (formats.includes(format)) formats.splice(formats.indexOf(format), 1);
  };
}

type Role = "reader" | "writer";

const formatsWith = (role: Role): Format[] =>
  formats.filter(
    (format) => format[role] && formats.find((f) => f.name === format.name) === format,
  );

const namesOf = (some: readonly Format[]): string[] => some.map(({ name }) => name).sort();

const claims = ({ extensions = [] }: Format, path: string): boolean =>
  extensions.some((ending) =>
    path
      .replace(/[/\\]+$/, "")
      .toLowerCase()
      .endsWith(ending.toLowerCase()),
  );

export function formatNamed(op: string, name: unknown, role: Role): Format {
  const able = formatsWith(role);
  const format = able.find((each) => each.name === name);
  if (format) return format;
  const message = `${op}: there is no ${role} for the format ${show(name)}.`;
  throw new DimwiseError("UNKNOWN_FORMAT", `${message} ${suggest(name, namesOf(able))}`);
}

/** The format that a path's extension asks for. */
export function formatOfPath(path: string): Format {
  const able = formatsWith("writer");
  const format = able.find((each) => claims(each, path));
  if (format) return format;
  const endings = showNames(able.flatMap(({ extensions = [] }) => extensions).sort());
  const problem = `its extension names no format. End it in one of ${endings}, or pass { format }.`;
  throw new FileError("UNKNOWN_FORMAT", path, problem);
}

async function readHead(source: Source): Promise<Uint8Array> {
  const bytes = await source.open();
  return bytes.read(0, Math.min(HEAD_BYTES, bytes.size), source.signal);
}

/** The format of a source, by its content. The extension only settles a doubt. */
export async function detectFormat(source: Source): Promise<Format> {
  const able = formatsWith("reader");
  // The address of a store or of a service may well answer with an error.
  const head = await readHead(source).catch((error: unknown) => {
    if (error instanceof FileError && error.cause === undefined) return error;
    throw error;
  });
  const verdicts = able.map((format) => !(head instanceof Error) && format.detect?.(head));
  if (verdicts.includes(true)) return able[verdicts.indexOf(true)];
  if (source.kind === "url" || source.kind === "folder") {
    for (const format of able) if (await format.probe?.(source)) return format;
  }
  if (head instanceof Error) throw head;
  const isPage = /^\s*<(!doctype html|html)/i.test(new TextDecoder().decode(head));
  const possible = able.filter((_, k) => verdicts[k] === "maybe");
  const named = (some: Format[]): Format | undefined => some.find((f) => claims(f, source.name));
  const format = named(possible) ?? possible.at(0) ?? named(able);
  if (format && !isPage && head.length > 0) return format;
  const problem = isPage
    ? "this is a web page, not data. Use the address of the file itself, which may need a login."
    : head.length === 0
      ? "it is empty. Get a fresh copy."
      : (adviceOnForeign(head) ??
        `its content is of no known format. The formats are ${showNames(namesOf(able))}.`);
  throw new FileError("UNKNOWN_FORMAT", source.name, problem);
}

const settle = async <T>(late: Late<T>): Promise<T> =>
  typeof late === "function" ? (late as () => Promise<T>)() : late;

export const readerOf = (format: Format): Promise<Reader> => settle(format.reader as Late<Reader>);
export const writerOf = (format: Format): Promise<Writer> => settle(format.writer as Late<Writer>);
