import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { npm } from "./project.js";

/** Packs the checkout once, into a temporary folder that also holds the test projects. */
export default function pack({ provide }) {
  const home = mkdtempSync(join(tmpdir(), "dimwise-package-"));
  npm(process.cwd(), "pack", "--pack-destination", home);
  provide("tarball", join(home, readdirSync(home)[0]));
  return () => rmSync(home, { recursive: true, force: true });
}
