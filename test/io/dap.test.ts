import { dataArray, dataset, slice } from "dimwise";
import { openDataset } from "dimwise/io";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { describe, expect, it, onTestFinished } from "vitest";
import { collectWarnings } from "../failure.js";
import { scratch } from "../scratch.js";
import { DAS, DDS, DODS, response, VALUES, words } from "./dap-response.js";

const expected = dataset(
  {
    "air temp": [
      ["time", "x"],
      [
        [1, 2],
        [NaN, 4],
        [-5, 6],
      ],
      { long_name: 'say "warm"\nin °C' },
    ],
    "site.names": ["dim_0", ["ab", ""]],
    "site.flag": dataArray(200, { dims: [], dtype: "uint8" }),
  },
  {
    coords: {
      time: dataArray(["2000-01-01", "2000-01-02", "2000-01-03"], {
        dims: "time",
        dtype: "datetime",
        calendar: "standard",
      }),
      x: Uint8Array.of(7, 200),
    },
    attrs: { range: [-Infinity, 2.5] },
  },
);

/** Serves the sample's documents. `answer` may give the response to a constraint. */
async function serve(
  answer: (constraint: string) => Buffer | string | undefined = () => undefined,
) {
  const constraints = [];
  const server = createServer((request, reply) => {
    const [path, query = ""] = request.url.split("?");
    if (path.endsWith(".dods")) constraints.push(decodeURIComponent(query));
    const body = {
      "/a.nc.dds": DDS,
      "/a.nc.das": DAS,
      "/a.nc.dods": answer(decodeURIComponent(query)) ?? DODS,
    }[path];
    reply.writeHead(body ? 200 : 400).end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as any).port}/a.nc`, constraints };
}

describe("OPeNDAP", () => {
  it("opens a saved response, with the attributes beside it", async () => {
    const at = scratch();
    for (const [suffix, body] of Object.entries({ dds: DDS, das: DAS, dods: DODS }))
      writeFileSync(at(`a.${suffix}`), body);
    for (const name of ["a.dods", "a.dds", "a.das"])
      expect((await openDataset(at(name))).identical(expected)).toBe(true);
    expect([...(await openDataset(DODS)).get("air temp").data]).toEqual(VALUES);
  });

  it.each(["", ".dds", ".dods", ".html"])(
    "knows a dataset by its address, ending in %j",
    async (suffix) => {
      const { url } = await serve();
      expect((await openDataset(url + suffix)).identical(expected)).toBe(true);
    },
  );

  it("asks for only the selection", async () => {
    const part = "Dataset { Structure { Int16 air%20temp[time = 1][x = 2]; } air%20temp; } a;\n";
    const asked = "air temp.air temp[2:1:2][0:1:1]";
    const { url, constraints } = await serve((given) =>
      given === asked ? response(part, words(2, 2, 30, 40)) : undefined,
    );
    const lazy = await openDataset(url, { chunks: { time: 1 } });
    constraints.length = 0;
    expect(
      (
        await lazy
          .get("air temp")
          .isel({ time: slice(2, 3) })
          .compute()
      ).values,
    ).toEqual([[15, 20]]);
    expect(constraints).toEqual([asked]);
  });

  it.each([
    [
      "its own error",
      'Error {\n code = 1005;\n message = "Request too big";\n};',
      /Request too big/,
    ],
    ["a response that is cut short", DODS.subarray(0, -30), /byte \d+: expected \d+ bytes/],
    [
      "another shape",
      response("Dataset { Float64 time[1]; } a;\n", words(1, 1, 0, 0)),
      /asked for .* but the server sent/,
    ],
  ])("reports a server that sends %s", async (_, body, message) => {
    const { url } = await serve(() => body);
    await expect(openDataset(url)).rejects.toThrow(message);
  });

  it("passes over a sequence, and says so", async () => {
    const warnings = collectWarnings();
    const dds = "Dataset { Sequence { Int32 a; } casts; Int32 after; } a;\n";
    expect(
      (await openDataset(response(dds, words(0x5a000000, 1, 0xa5000000, 9)))).get("after").item(),
    ).toBe(9);
    expect(warnings[0].message).toMatch('"casts" cannot be read');
  });

  it("checks a claimed length before allocating", async () => {
    const claim = response("Dataset { Float64 v[2000000000]; } a;\n", words(2e9, 2e9));
    await expect(openDataset(claim)).rejects.toThrow(/expected 16000000000 bytes/);
    await expect(openDataset(response("Dataset {\n Int33 v; } a;\n"))).rejects.toThrow(
      /line 2 of the DDS.*"Int33"/,
    );
  });
});
