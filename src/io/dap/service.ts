import { decodeText } from "../binary.js";
import { FileError } from "../file-error.js";
import { requireSuccess, showUrl } from "../source/http.js";
import type { Source } from "../source/source.js";

export const SUFFIX = /\.(?:dds|das|dods|html|info)$/;

/** The address of one of a dataset's documents. */
function addressOf({ location = "" }: Source, suffix: string, constraint?: string): string {
  const url = new URL(location);
  url.pathname = url.pathname.replace(SUFFIX, "") + suffix;
  // Tomcat refuses a query with bare brackets.
  url.search = constraint ?? url.search.replaceAll("[", "%5B").replaceAll("]", "%5D");
  return url.href;
}

const startOf = (body: Uint8Array): string => decodeText(body.subarray(0, 4096));

/** Gets a document, or raises the server's own account of why not. */
export async function getDocument(
  source: Source,
  suffix: string,
  constraint?: string,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const url = addressOf(source, suffix, constraint);
  const reply = await source.request(url, { signal });
  const message = /^\s*Error\s*\{.*?message\s*=\s*"?((?:[^"\\]|\\.)*)/s.exec(
    startOf(reply.body),
  )?.[1];
  if (message === undefined) return requireSuccess(url, reply).body;
  const problem = `the server refused the request (${message.trim().split("\n").at(-1)}). Check the address, or ask for less at a time with { chunks }.`;
  throw new FileError("NETWORK_FAILED", showUrl(url), problem);
}

/** Whether a URL is that of a dataset on a DAP2 server. */
export async function isService(source: Source): Promise<boolean> {
  if (!source.location?.startsWith("http")) return false;
  const { status, body } = await source.request(addressOf(source, ".dds"));
  return status === 200 && /^\s*Dataset\s*\{/i.test(startOf(body));
}
