import { decodeText } from "../binary.js";
import { fileSystem } from "../node.js";
import type { Source } from "../source/source.js";
import { addressOf } from "./http-store.js";

const MARKS = ["zarr.json", ".zmetadata", ".zgroup", ".zarray"];

export const marksStore = (names: readonly string[]): boolean =>
  names.some((name) => MARKS.includes(name));

/** Whether a folder or a URL is the root of a Zarr store. */
export async function isStore({ kind, location = "", request }: Source): Promise<boolean> {
  if (/\.zarr\/*(\?|$)/i.test(location)) return true;
  if (kind === "folder") return marksStore(await (await fileSystem()).readdir(location));
  if (!/^https?:/.test(location)) return false;
  for (const mark of MARKS) {
    const { status, body } = await request(addressOf(location, mark), { retries: 0 });
    if (status === 200 && decodeText(body).includes("zarr_format")) return true;
  }
  return false;
}
