import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dataset, dateRange } from "dimwise";
import { encode } from "dimwise/io";
import { createServer } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { useChromium } from "./chromium.js";

const visit = useChromium();
const cacheDir = mkdtempSync(join(tmpdir(), "dimwise-vite-"));
let server;
beforeAll(async () => {
  server = await createServer({
    root: "examples/demo",
    cacheDir,
    logLevel: "warn",
    server: { host: "127.0.0.1", port: 0 },
  });
  await server.listen();
});
afterAll(async () => {
  await server?.close();
  rmSync(cacheDir, { recursive: true, force: true });
});

async function demo() {
  const { page, errors } = await visit(server.resolvedUrls.local[0]);
  await page.waitForSelector("#figure svg");
  const drop = async (name, bytes) => {
    const dataTransfer = await page.evaluateHandle(
      ([name, bytes]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      },
      [name, [...bytes]],
    );
    await page.dispatchEvent("h1", "drop", { dataTransfer });
    await expect.poll(() => page.textContent("#status")).not.toMatch(/^Opening|^The sample/);
  };
  const texts = () => page.locator("#figure text").allTextContents();
  /** How often the drawn line turns from rising to falling. */
  const crests = async (line) => {
    const path = await page.locator("#figure [aria-label=line] path").nth(line).getAttribute("d");
    const ys = [...path.matchAll(/,([-\d.]+)/g)]
      .map(([, y]) => +y)
      .filter((y, i, all) => y !== all[i - 1]);
    return ys.filter((y, i) => y < ys[i - 1] && y < ys[i + 1]).length;
  };
  return { page, errors, drop, texts, crests };
}

/** 512 samples with 4 slow cycles under 128 fast ones. */
const twoTones = Array.from(
  { length: 512 },
  (_, i) => 0.5 * Math.sin((Math.PI * i) / 64) + 0.25 * Math.cos((Math.PI * (i - 2)) / 2),
);

test("the sample shows a signal, its filtered form and its spectrogram, and follows a drag", async () => {
  const { page, errors, texts, crests } = await demo();
  expect(await texts()).toEqual(
    expect.arrayContaining([
      "voltage [V]",
      "filtered [V]",
      "frequency [Hz]",
      "power [dB re 1 V^2/Hz]",
    ]),
  );
  const picture = () => page.locator("#figure image").first().getAttribute("href");
  const before = await picture();
  expect(await crests(1)).toBeGreaterThan(100);

  const { x, y, width, height } = await page.locator("#cutoff").boundingBox();
  await page.mouse.move(x + 0.8 * width, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 0.2 * width, y + height / 2, { steps: 3 });
  // The button is still down. Near 8 Hz, only the six cycles of the 3 Hz wave are left.
  await expect.poll(() => crests(1)).toBe(6);
  expect(await picture()).not.toBe(before);
  expect(errors).toEqual([]);
});

test("a dropped CSV file is filtered, and its names stay text", async () => {
  const { page, errors, drop, texts, crests } = await demo();
  const name = "<img src=x onerror=alert(1)>";
  const rows = twoTones.map((value, i) => `${new Date(i * 1000).toISOString()},${value},${i}`);
  await drop("log.csv", Buffer.from([`time,${name},count`, ...rows].join("\n")));
  await page.fill("#cutoff", "-1");
  expect(await page.textContent("#call")).toBe("x.dsp.lowpass(0.05) // Hz");
  expect([await crests(0), await crests(1)]).toEqual([128, 4]);
  expect(await texts()).toContain(name);
  expect(await page.locator("img").count()).toBe(0);
  await page.selectOption("#variable", "count");
  expect(await texts()).toContain("count");
  expect(errors).toEqual([]);
});

test("a dropped WAV file brings its sample rate", async () => {
  const { page, errors, drop, crests } = await demo();
  const samples = Buffer.from(Int16Array.from(twoTones, (value) => value * 32767).buffer);
  const header = Buffer.from("RIFF....WAVEfmt ....................data....");
  header.writeUInt32LE(36 + samples.length, 4);
  [16, 1 | (1 << 16), 8000, 16000, 2 | (16 << 16)].forEach((field, i) =>
    header.writeUInt32LE(field, 16 + 4 * i),
  );
  header.writeUInt32LE(samples.length, 40);
  await drop("tones.wav", Buffer.concat([header, samples]));
  await page.fill("#cutoff", "-1");
  expect(await page.textContent("#call")).toBe("x.dsp.lowpass(400) // Hz");
  expect([await crests(0), await crests(1)]).toEqual([128, 4]);
  expect(errors).toEqual([]);
});

test.each(["netcdf3", "netcdf4"])("a dropped %s file shows its first station", async (format) => {
  const { page, errors, drop, texts, crests } = await demo();
  const ds = dataset(
    { level: [["time", "station"], twoTones.map((value) => [value, 0]), { units: "m" }] },
    { coords: { time: dateRange("2001-01-01", { periods: 512, calendar: "noleap" }) } },
  );
  await drop("tides.nc", await encode(ds, format));
  await page.fill("#cutoff", "-1");
  expect(await page.textContent("#status")).toBe("tides.nc. Showing the first station.");
  expect(await texts()).toEqual(expect.arrayContaining(["level [m]", "2002-01"]));
  expect([await crests(0), await crests(1)]).toEqual([128, 4]);
  expect(errors).toEqual([]);
});

test("a file with no signal gets a message, and the figure stays", async () => {
  const { page, errors, drop, texts } = await demo();
  await drop("short.csv", Buffer.from("a,b\n1,2\n3,4\n"));
  expect(await page.textContent("#status.failed")).toMatch(/No variable has 32 numbers/);
  expect(await texts()).toContain("voltage [V]");
  expect(errors).toEqual([]);
});
