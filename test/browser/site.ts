// A user's project: the built package, bundled with no configuration and served on loopback.
import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, extname, join } from "node:path";
import { onTestFinished } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { run, tool, write } from "../package/project.js";
import { scratch } from "../scratch.js";

/** A folder with `main.js`, in which dimwise finds its dependencies and only these optional peers. */
export function install(program, peers = []) {
  const folder = scratch()();
  for (const name of ["package.json", "dist"])
    cpSync(name, join(folder, "node_modules/dimwise", name), { recursive: true });
  for (const name of [...Object.keys(manifest.dependencies), ...peers]) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(realpathSync(join("node_modules", name)), link);
  }
  write(folder, {
    "package.json": '{ "type": "module" }',
    "main.js": program,
    "index.html":
      '<!doctype html><link rel="icon" href="/icon"><script type="module" src="/main.js"></script>',
  });
  return folder;
}

/** Each builds a project into its `dist`, and gives what it printed. */
export const bundlers = {
  vite: (folder) => run(folder, tool("vite"), "build"),
  esbuild(folder) {
    cpSync(join(folder, "index.html"), join(folder, "dist/index.html"));
    return run(folder, tool("esbuild"), "main.js", "--bundle", "--minify", "--outdir=dist");
  },
};

const TYPES = { ".html": "text/html", ".js": "text/javascript" };

/** The address of a project's `dist`, until the test ends. */
export async function serve(folder, headers = {}) {
  const server = createServer(({ url }, response) => {
    const path = url === "/" ? "index.html" : new URL(url, "http://localhost").pathname;
    const type = TYPES[extname(path)];
    if (!type) return void response.writeHead(204).end();
    response.writeHead(200, { ...headers, "content-type": `${type}; charset=utf-8` });
    response.end(readFileSync(join(folder, "dist", path)));
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}
