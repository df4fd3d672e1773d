import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { isConfined, permitted } from "../confinement.js";
import { changed, FileError, messageOf } from "../file-error.js";
import { recordOf } from "../options.js";
import { type Bytes, bytesFrom, joinBytes, memoryBytes } from "./bytes.js";

export interface NetworkOptions {
  /** Milliseconds for which a server may stay silent. Default 30,000. */
  readonly timeout?: number;
  /** How many more times a request is tried after a failure that may pass. Default 3. */
  readonly retries?: number;
  /** Sent with every request, such as `Authorization`. */
  readonly headers?: Readonly<Record<string, string>>;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the shape is its type
export const networkShape = () => ({
  timeout: is
    .number()
    .positive()
    .max(2 ** 31 - 1)
    .optional(),
  retries: is.int().min(0).max(20).optional(),
  headers: recordOf(is.string()).optional(),
});

/** A server's whole answer. */
export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  readonly body: Uint8Array;
}

export interface RequestOptions extends NetworkOptions {
  readonly signal?: AbortSignal | undefined;
}

/** The statuses that say to try again. */
const PASSING = [408, 425, 429, 500, 502, 503, 504];
const REDIRECTS = [301, 302, 303, 307, 308];
/** As many as `fetch` follows. */
const MOST_REDIRECTS = 20;
const FIRST_PAUSE = 100;
const LONGEST_PAUSE = 5000;

/** A URL as a message shows it: without the password or the query, which may hold a token. */
export function showUrl(url: string): string {
  const { origin, pathname, protocol } = new URL(url);
  return protocol.startsWith("http") ? origin + pathname : `the ${protocol} URL`;
}

/** The arguments of `fetch`, which takes a name and password only as a header. */
function withLogin(
  given: string,
  own: Record<string, string>,
  signal: AbortSignal,
): [URL, RequestInit] {
  const [url, headers] = [new URL(given), new Headers(own)];
  if (url.username || url.password) {
    const login = `${url.username}:${url.password}`.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
      String.fromCharCode(parseInt(hex, 16)),
    );
    headers.set("Authorization", `Basic ${btoa(login)}`);
    url.username = url.password = "";
  }
  return [url, { headers, signal }];
}

/** Like `fetch`, but where storage is confined each redirect is checked before it is followed. */
async function fetchWithin(
  url: string,
  headers: Record<string, string>,
  signal: AbortSignal,
): Promise<Response> {
  if (!isConfined()) return fetch(...withLogin(url, headers, signal));
  for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
    const [address, init] = withLogin(await permitted(url), headers, signal);
    const response = await fetch(address, { ...init, redirect: "manual" });
    const next = REDIRECTS.includes(response.status) && response.headers.get("Location");
    if (!next) return response;
    await response.body?.cancel();
    url = new URL(next, url).href;
  }
  throw new Error("too many redirects");
}

async function attempt(url: string, options: RequestOptions): Promise<Reply> {
  const { timeout = 30_000, headers = {}, signal } = options;
  const controller = new AbortController();
  const cancel = (): void => controller.abort(signal?.reason);
  let timer: ReturnType<typeof setTimeout> | undefined;
  // The clock restarts with each piece, so that a long download is not taken for a dead one.
  const restartClock = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => controller.abort(new Error(`no answer for ${timeout} ms`)), timeout);
  };
  signal?.addEventListener("abort", cancel);
  try {
    restartClock();
    const response = await fetchWithin(url, headers, controller.signal);
    const reader = response.body?.getReader();
    const parts: Uint8Array[] = [];
    for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
      restartClock();
      parts.push(next.value);
    }
    return { status: response.status, headers: response.headers, body: joinBytes(parts) };
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", cancel);
  }
}

function pause(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", wake);
      resolve();
    };
    const timer = setTimeout(wake, ms);
    signal?.addEventListener("abort", wake);
  });
}

/** Gets a URL, with a timeout and retries. The status is for the caller to judge. */
export async function request(url: string, options: RequestOptions): Promise<Reply> {
  const { retries = 3, signal } = options;
  for (let tries = 1; ; tries++) {
    signal?.throwIfAborted();
    try {
      const reply = await attempt(url, options);
      if (tries > retries || !PASSING.includes(reply.status)) return reply;
    } catch (cause) {
      signal?.throwIfAborted();
      if (cause instanceof DimwiseError) throw cause;
      if (tries > retries) {
        const reason = messageOf((cause as Error).cause ?? cause);
        const problem = `the request failed ${tries === 1 ? "once" : `${tries} times`} (${reason}). Check the address and the connection, or raise timeout or retries.`;
        throw new FileError("NETWORK_FAILED", showUrl(url), problem, { cause });
      }
    }
    await pause(Math.min(LONGEST_PAUSE, FIRST_PAUSE * 2 ** (tries - 1)), signal);
  }
}

/** The reply, which must be a success. */
export function requireSuccess(url: string, reply: Reply): Reply {
  const { status } = reply;
  if (status === 200 || status === 206) return reply;
  const advice =
    status === 401 || status === 403 ? "Pass credentials in headers" : "Check the address";
  const problem = `the server answered with status ${status}. ${advice}.`;
  throw new FileError(status === 404 ? "FILE_NOT_FOUND" : "NETWORK_FAILED", showUrl(url), problem);
}

/** The first request takes this much, which holds most headers and many whole files. */
const FIRST_READ = 1 << 16;

/** A remote file, read by ranges if the server has them and otherwise fetched once. */
export async function httpBytes(
  url: string,
  fetchReply: typeof request,
  signal?: AbortSignal,
): Promise<Bytes> {
  const name = showUrl(url);
  const get = (at: number, length: number, signal?: AbortSignal): Promise<Reply> => {
    return fetchReply(url, { headers: { Range: `bytes=${at}-${at + length - 1}` }, signal });
  };
  const first = await get(0, FIRST_READ, signal);
  if (first.status === 416) return memoryBytes(name, new Uint8Array());
  if (requireSuccess(url, first).status === 200) return memoryBytes(name, first.body);
  const size = Number(first.headers.get("Content-Range")?.split("/")[1]);
  if (size === first.body.length) return memoryBytes(name, first.body);
  if (!Number.isSafeInteger(size)) {
    // A browser hides that header from another origin unless the server exposes it.
    return memoryBytes(name, requireSuccess(url, await fetchReply(url, { signal })).body);
  }
  const version = ({ headers }: Reply): unknown =>
    headers.get("ETag") ?? headers.get("Last-Modified");
  return bytesFrom(name, size, async (at, length, signal) => {
    if (at + length <= first.body.length) return first.body.subarray(at, at + length);
    const reply = requireSuccess(url, await get(at, length, signal));
    if (version(reply) !== version(first)) throw changed(name);
    const body = reply.status === 200 ? reply.body.subarray(at, at + length) : reply.body;
    if (body.length === length) return body;
    const problem = `asked for ${length} bytes, but the server sent ${body.length}. Try again.`;
    throw new FileError("NETWORK_FAILED", name, problem, { place: `byte ${at}` });
  });
}
