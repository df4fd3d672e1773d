import { once } from "node:events";
import * as fs from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { encode, openDataset, save } from "dimwise/io";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { confine } from "../../src/io/confinement.js";
import { FolderStore } from "../../src/io/zarr/folder-store.js";
import { Roots } from "../../src/parallel/roots.js";
import { expectSame, sample } from "../lazy/sample.js";

const home = fs.mkdtempSync(join(tmpdir(), "dimwise-roots-"));
const [inside, outside] = ["inside", "outside"].map((name) => join(home, name));
const x = sample({ time: 20 });
const refused = { code: "OUTSIDE_ROOTS" };

async function confineTo(...given) {
  const roots = await Roots.of(given);
  confine((location) => roots.require(location));
}

beforeAll(() => [inside, outside].forEach((folder) => fs.mkdirSync(folder)));
afterEach(() => confine(undefined));
afterAll(() => fs.rmSync(home, { recursive: true }));

describe("a link inside a store", () => {
  let count = 0;

  /** A store of which one part lies in another folder. */
  async function linked(part, folder) {
    const [store, moved] = [join(inside, `${count++}.zarr`), join(folder, `${count}-part`)];
    await save(x, store);
    fs.renameSync(join(store, part), moved);
    fs.symlinkSync(moved, join(store, part));
    return store;
  }

  it.each(["v/c/0", "v/c", "v", "zarr.json"])(
    "at %s is followed only within the roots",
    async (part) => {
      const [near, far] = [await linked(part, inside), await linked(part, outside)];
      await confineTo(inside);
      expectSame((await openDataset(near)).get("v"), x);
      await expect(openDataset(far)).rejects.toMatchObject(refused);
    },
  );

  it("takes no write outside them", async () => {
    const [store, elsewhere] = [join(inside, "target"), join(outside, "elsewhere")];
    for (const folder of [store, elsewhere]) fs.mkdirSync(folder);
    fs.symlinkSync(elsewhere, join(store, "v"));
    await confineTo(inside);
    const writing = new FolderStore(store, store).put("v/c/0", Uint8Array.of(1));
    await expect(writing).rejects.toMatchObject(refused);
    expect(fs.readdirSync(elsewhere)).toEqual([]);
  });
});

describe("a redirect", () => {
  const moves = {
    "/open/near": "a.nc",
    "/open/twice": "near",
    "/open/far": "/shut/a.nc",
    "/open/loop": "loop",
  };
  let [server, origin, asked]: any[] = [];

  beforeAll(async () => {
    const file = await encode(x, "netcdf3");
    server = createServer(({ url = "" }, response) => {
      asked.push(url);
      if (url in moves) response.writeHead(302, { Location: moves[url] }).end();
      else response.end(file);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    origin = `http://127.0.0.1:${server.address().port}`;
  });
  afterAll(() => void server.close());

  async function open(name) {
    asked = [];
    await confineTo(`${origin}/open`);
    return openDataset(`${origin}/open/${name}`, { format: "netcdf3", retries: 1 });
  }

  it("is followed within the roots", async () => {
    expect((await open("twice")).get("v").data).toEqual(x.data);
  });

  it("is refused at once if it leads out of them, and its address is never asked for", async () => {
    await expect(open("far")).rejects.toMatchObject(refused);
    expect(asked).toEqual(["/open/far"]);
  });

  it("is given up if it goes in a circle", async () => {
    await expect(open("loop")).rejects.toThrow(/too many redirects/);
  });
});
