import { dataArray } from "dimwise";
import { save } from "dimwise/io";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { describeFile } from "../../examples/describe-file.js";
import { drawSamples } from "../../examples/figure.js";
import { examineSamples } from "../../examples/samples.js";
import { panelsOf } from "../plot/picture.js";
import { scratch } from "../scratch.js";

const tone = (frequency, time) => Math.sin(2 * Math.PI * frequency * time);

function fileOf(lines) {
  const path = scratch()("log.csv");
  writeFileSync(path, lines.join("\n"));
  return path;
}

describe("npm start", () => {
  it("gives SciPy's and xarray's numbers for the sample data", async () => {
    const { text } = await examineSamples();
    expect(text).toContain("peaks at 1 cycle a day");
    expect(text).toContain("peaks at 19.018 °C on 2010-07-25 at 01:00");
    expect(text).toContain("The result is identical");
    expect(text).toContain("The plain mean is 1057.85");
    expect(text).toContain("weighted by cos(latitude) is 1197.72");
  });

  it("draws what it computed", async () => {
    const [temperature, , map] = panelsOf(drawSamples((await examineSamples()).arrays));
    const [[smooth]] = temperature.lines.slice(1);
    expect(Math.max(...smooth.map(([, value]) => value))).toBeCloseTo(19.018, 2);
    expect(map.texts).toContain("lat");
  });

  it("names the tones in a WAV file, strongest first", async () => {
    const time = Array.from({ length: 8000 }, (_, i) => i / 8000);
    const path = scratch()("chord.wav");
    await save(
      dataArray(
        time.map((t) => 0.2 * tone(440, t) + 0.5 * tone(660, t)),
        { dims: "time", coords: { time } },
      ),
      path,
    );
    expect(await describeFile(path)).toMatch(/audio {2}660 Hz, 440 Hz$/);
  });

  it("averages a grid's spectra along time", async () => {
    const days = Array.from({ length: 140 }, (_, i) => i);
    const path = scratch()("grid.nc");
    const coords = { time: days.map((day) => new Date(day * 86_400_000)) };
    await save(
      dataArray(
        days.map((day) => [tone(1 / 7, day), NaN]),
        { dims: ["time", "x"], coords, name: "load" },
      ),
      path,
      { format: "netcdf3" },
    );
    expect(await describeFile(path)).toContain("load  0.1429 per day (period 7 days)");
  });

  it("regularises times that are uneven, repeated or out of order, and says so", async () => {
    const hours = [
      ...Array.from({ length: 240 }, (_, i) => i).filter((hour) => hour % 50 !== 7),
      3,
    ];
    const rows = hours.map(
      (hour) => `${new Date(hour * 3_600_000).toISOString()},${tone(1 / 24, hour)},5,ok`,
    );
    const text = await describeFile(fileOf(["when,v,flat,note", ...rows]));
    expect(text).toContain("regularised: its 236 samples were interpolated onto 240");
    expect(text).toMatch(/v {5}1 per day \(period 1 day\)\n {2}flat {2}none: it is constant$/);
  });

  it("takes a rate that a file states above its table", async () => {
    const rows = Array.from({ length: 500 }, (_, i) => `${i % 256},${tone(60, i / 250)}`);
    expect(await describeFile(fileOf(["%Sample Rate = 250 Hz", "count,v", ...rows]))).toMatch(
      /v {6}60 Hz$/,
    );
  });

  it("says why a file has no spectrum", async () => {
    expect(await describeFile(fileOf(["t,v", "1,2", "2,3"]))).toContain(
      "No dimension has the 8 samples",
    );
  });

  it("ends a bad file with one paragraph and no stack", { timeout: 60_000 }, () => {
    const path = fileOf(["t,v", "1,2", "2,oops", "3,4"]);
    const { status, stderr } = spawnSync(
      process.execPath,
      ["--import", "tsx", "examples/start.ts", path],
      { encoding: "utf8" },
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^[^\n]*line 3: "oops"[^\n]*\n$/)]);
  });
});
