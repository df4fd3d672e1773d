import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, onTestFinished } from "vitest";

function findChromium() {
  const found =
    process.env.CHROMIUM ??
    ["chromium", "chromium-browser", "google-chrome"]
      .flatMap((name) =>
        (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)),
      )
      .find(existsSync);
  if (found) return found;
  throw new Error("Chromium is not on PATH. Install it, or set CHROMIUM to its path.");
}

/** Starts Chromium for the file's tests. The result opens a page, and lists the errors it throws. */
export function useChromium() {
  let browser;
  beforeAll(async () => {
    // Playwright itself turns off background networking, updates and sync.
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--disable-gpu", "--disable-quic"],
    });
  });
  afterAll(() => browser?.close());
  return async (url) => {
    const page = await browser.newPage({ viewport: { width: 1100, height: 1000 } });
    onTestFinished(() => page.close());
    page.setDefaultTimeout(60_000);
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    await page.goto(url);
    return { page, errors };
  };
}
