import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "fast-png";
import { describe, expect, test } from "vitest";
import { run, write } from "../package/project.js";
import { useChromium } from "./chromium.js";
import { bundlers, install, serve } from "./site.js";

const visit = useChromium();

/** Forbids WebAssembly and eval, and inline scripts and styles too. */
const STRICT = { "content-security-policy": "default-src 'self'; img-src 'self' data:" };

/** A program whose result is what `body` returns, with each violation of the policy by then. */
const program = (imports, body) => `${imports}
  const violations = [];
  addEventListener("securitypolicyviolation", (event) => violations.push(event.blockedURI));
  window.result = (async () => {
    const value = await (async () => { ${body} })();
    // Violations are reported in order, so once this one has come the list is whole.
    const last = new Promise((done) => addEventListener("securitypolicyviolation", (event) => event.blockedURI === "inline" && done()));
    document.head.append(Object.assign(document.createElement("script"), { text: "0" }));
    await last;
    return { value, violations: violations.slice(0, -1) };
  })();`;

const MAIN_CALLS = program(
  `import { dataArray, dataset, lowpass } from "dimwise";`,
  `// A level of 1 or 2, under a tone at the Nyquist frequency, where a lowpass has no gain.
  const rows = Array.from({ length: 400 }, (_, i) => [1 + (-1) ** i, 2 + (-1) ** i]);
  const ds = dataset({ v: [["time", "x"], rows] });
  const middle = (each) => each.get("v").isel({ time: 200 }).values;
  const w = dataArray([1, 3], { dims: "x" });
  return [middle(ds.dsp.lowpass(0.2)), middle(ds.pipe(lowpass, 0.2)), middle(ds.weighted(w).sum("x"))];`,
);

const code = (folder) =>
  readdirSync(join(folder, "dist"), { recursive: true })
    .filter((name) => name.endsWith(".js"))
    .map((name) => readFileSync(join(folder, "dist", name), "utf8"))
    .join("");

describe.each(Object.entries(bundlers))("%s, with no configuration", (_, bundle) => {
  async function open(source, peers) {
    const folder = install(source, peers);
    expect(bundle(folder)).not.toMatch(/externalized|could not resolve|\[WARNING\]/i);
    const { page, errors } = await visit(await serve(folder, STRICT));
    expect(errors).toEqual([]);
    return { page, folder, ...(await page.evaluate("window.result")) };
  }

  test("runs the three main calls where WebAssembly and eval are forbidden", async () => {
    const { value, violations } = await open(MAIN_CALLS);
    const levels = [expect.closeTo(1, 10), expect.closeTo(2, 10)];
    expect(value).toEqual([levels, levels, 2 * 1 + 3 * 3]);
    expect(violations).toEqual(["wasm-eval"]);
  });

  test("carries classic zod only for a program that makes a schema", () => {
    const hasClassic = (source) => {
      const folder = install(source);
      bundle(folder);
      return code(folder).includes("toJSONSchema");
    };
    expect(hasClassic(`${MAIN_CALLS} import * as io from "dimwise/io"; window.io = io;`)).toBe(
      false,
    );
    expect(hasClassic(`import { arraySchema } from "dimwise"; arraySchema({}).parse(1);`)).toBe(
      true,
    );
  });

  test("keeps the accessors of an import that names nothing", async () => {
    const imports = `import { dataArray } from "dimwise/core"; import "dimwise"; import "dimwise/plot";`;
    const body = `const x = dataArray([1, 2], { dims: "x" }); return [typeof x.dsp.welch, typeof x.weighted, typeof x.plot.line];`;
    const { value } = await open(program(imports, body), ["@observablehq/plot"]);
    expect(value).toEqual(["function", "function", "function"]);
  });

  test("reads and writes files with no optional peer, and says which one netCDF-4 needs", async () => {
    const imports = `import { Dataset, dataset, datasetSchema } from "dimwise"; import { encode, openDataset } from "dimwise/io";`;
    const body = `const ds = dataset({ v: ["x", [1.5, 2.5]] });
      const back = await openDataset(await encode(ds, "netcdf3"));
      const csv = await openDataset(new File(["a,b\\n1,2\\n3,4\\n"], "table.csv"));
      const refusal = await encode(ds, "netcdf4").catch((error) => error.message);
      const copies = [
        await openDataset(await encode(ds, "zarr", { encoding: { v: { compression: "gzip" } } })),
        await openDataset(await encode(ds, "arrow")),
        datasetSchema({ dataVars: { v: { dims: ["x"] } } }).parse(Dataset.fromJSON(JSON.stringify(ds))),
        ds.dsp.stft({ nperseg: 2 }).dsp.istft(),
      ];
      return [back.get("v").values, csv.get("b").values, refusal, copies.map((copy) => copy.allClose(ds))];`;
    const { value, violations } = await open(program(imports, body));
    expect(value).toEqual([
      [1.5, 2.5],
      [2, 4],
      expect.stringContaining("npm install h5wasm"),
      [true, true, true, true],
    ]);
    expect(violations).not.toContain("eval");
  });

  test("puts a plot in the page and downloads it, with none of Node's libraries", async () => {
    const imports = `import { dataArray } from "dimwise"; import "dimwise/plot";`;
    const body = `window.figure = dataArray([[1, 2], [3, 4]], { dims: ["y", "x"] }).plot();
      document.body.append(figure);
      const { width, height } = figure.getBoundingClientRect();
      return [figure instanceof SVGSVGElement, width, height];`;
    const peers = ["@observablehq/plot", "linkedom", "fast-png", "@resvg/resvg-js"];
    const { page, folder, value, violations } = await open(program(imports, body), peers);
    expect([value, violations]).toEqual([[true, 720, 360], []]);
    expect(code(folder).match(/linkedom|resvg|fast-png|["'`]node:/g)).toBeNull();

    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.evaluate("figure.save('map.png')"),
    ]);
    expect(download.suggestedFilename()).toBe("map.png");
    const { width, data, channels } = decode(readFileSync(await download.path()));
    // The top right cell holds the greatest value, which viridis shows as #fde725.
    const at = (100 * width + 1000) * channels;
    expect([width, ...data.subarray(at, at + 3)]).toEqual([1440, 0xfd, 0xe7, 0x25]);
  });

  test("names Observable Plot if dimwise/plot is bundled without it", async () => {
    const folder = install(`import "dimwise/plot";`);
    const complaint = async () => {
      bundle(folder);
      throw new Error((await visit(await serve(folder))).errors.join());
    };
    await expect(complaint()).rejects.toThrow("@observablehq/plot");
  });
});

describe("in Node", () => {
  const attempt = (peers) => {
    const source = `import { dataArray } from "dimwise"; import "dimwise/plot";
      try { await dataArray([1, 2], { dims: "x" }).plot().save("out.png"); console.log("saved"); }
      catch (error) { console.log(error.code, error.message); }`;
    return run(install(source, peers), process.execPath, "main.js");
  };
  const drawing = ["@observablehq/plot", "linkedom", "fast-png"];

  test("the built entry says which packages are missing, and saves once they are there", () => {
    expect(attempt([])).toMatch(`"npm install ${drawing.join(" ")}"`);
    expect(attempt(drawing)).toMatch(/^MISSING_DEPENDENCY .* "npm install @resvg\/resvg-js"/);
    expect(attempt([...drawing, "@resvg/resvg-js"])).toBe("saved\n");
  });

  // Only on Linux does resvg learn from fontconfig where the fonts are.
  test.runIf(process.platform === "linux")(
    "with no fonts, a PNG is refused and an SVG is saved",
    () => {
      const source = `import { dataArray } from "dimwise"; import "dimwise/plot";
      process.env.FONTCONFIG_FILE = "fonts.conf";
      const figure = dataArray([1, 2], { dims: "x", name: "level" }).plot();
      await figure.save("out.svg");
      await figure.save("out.png").catch((error) => console.log(error.code, error.message));`;
      const folder = install(source, [...drawing, "@resvg/resvg-js"]);
      write(folder, {
        "fonts.conf": `<fontconfig><dir>${join(folder, "none")}</dir></fontconfig>`,
      });
      expect(run(folder, process.execPath, "main.js")).toMatch(
        /^MISSING_DEPENDENCY .* needs a font.* or save as SVG/,
      );
      expect(existsSync(join(folder, "out.png"))).toBe(false);
      expect(readFileSync(join(folder, "out.svg"), "utf8")).toContain(">level<");
    },
  );
});
