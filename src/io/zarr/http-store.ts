import { decodeText } from "../binary.js";
import { FileError } from "../file-error.js";
import { memoryBytes } from "../source/bytes.js";
import { httpBytes, requireSuccess, showUrl } from "../source/http.js";
import type { Source } from "../source/source.js";
import { isPlainName, partsOf, type Store } from "./store.js";

/** The address of a key. The query stays, since it may hold a signature for the whole store. */
export function addressOf(root: string, key: string, ending = ""): string {
  const url = new URL(root);
  url.pathname =
    [url.pathname.replace(/\/+$/, ""), ...partsOf(key).map(encodeURIComponent)].join("/") + ending;
  return url.href;
}

/** The folders that a server's index page links to. */
function foldersIn(page: string, address: string): string[] {
  const here = new URL(address).pathname;
  const names = [...page.matchAll(/<a\s[^<>]*?href="([^"]*)"/gi)].flatMap(([, link]) => {
    try {
      const { pathname } = new URL(link.replaceAll("&amp;", "&"), address);
      return pathname.startsWith(here)
        ? [decodeURIComponent(pathname.slice(here.length).replace(/\/$/, ""))]
        : [];
    } catch {
      return []; // Not a link to anything.
    }
  });
  return [...new Set(names)].filter(
    (name) => isPlainName(name) && !name.startsWith(".") && name !== "zarr.json",
  );
}

/** A store behind a URL. Status 404 alone means that a file is absent. */
export function httpStore(source: Source, root: string): Store {
  return {
    name: source.name,
    async use(key, work, signal, inParts) {
      const url = addressOf(root, key);
      if (!inParts) {
        const reply = await source.request(url, { signal });
        return reply.status === 404
          ? undefined
          : work(memoryBytes(showUrl(url), requireSuccess(url, reply).body));
      }
      const bytes = await httpBytes(url, source.request, signal).catch((error: unknown) => {
        if (error instanceof FileError && error.code === "FILE_NOT_FOUND") return undefined;
        throw error;
      });
      return bytes && work(bytes);
    },
    async list(prefix) {
      const url = addressOf(root, prefix, "/");
      const reply = await source.request(url);
      if (reply.status >= 400 && reply.status < 500) return undefined;
      const page = decodeText(requireSuccess(url, reply).body);
      return /<(a|ul|table|pre)\b/i.test(page) ? foldersIn(page, url) : undefined;
    },
  };
}
