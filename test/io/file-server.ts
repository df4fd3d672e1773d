import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/**
 * Serves a folder on loopback until the test ends. `server.intercept` may answer a request itself,
 * by returning true.
 */
export async function serveFolder(folder, { ranges = true, listing = false } = {}) {
  const server: any = { requests: [], sent: 0 };
  const http = createServer((request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    server.requests.push(request.url);
    if (server.intercept?.(request, response)) return;
    const path = join(folder, decodeURIComponent(pathname));
    if (!existsSync(path)) return void response.writeHead(404).end();
    if (statSync(path).isDirectory()) {
      const links = readdirSync(path).map((name) => `<a href="${encodeURIComponent(name)}">`);
      return void response
        .writeHead(listing ? 200 : 403)
        .end(`<html>${listing ? links.join("") : ""}`);
    }
    const all = readFileSync(path);
    const [, from, to] = (ranges && /(\d+)-(\d+)/.exec(request.headers.range ?? "")) || [];
    const body = from ? all.subarray(+from, +to + 1) : all;
    server.sent += body.length;
    response.setHeader("ETag", `"${statSync(path).ino}"`);
    if (from)
      response.writeHead(206, {
        "Content-Range": `bytes ${from}-${+from + body.length - 1}/${all.length}`,
      });
    response.end(body);
  });
  await new Promise<void>((resolve) => http.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    http.closeAllConnections();
    http.close();
  });
  server.url = (name) => `http://127.0.0.1:${(http.address() as any).port}/${name}`;
  return server;
}
