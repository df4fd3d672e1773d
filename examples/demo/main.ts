// The page: files and controls in, a figure out.
import type { Dataset } from "dimwise";
import { openDataset } from "dimwise/io";
import { figureOf } from "./figure.js";
import { sample } from "./sample.js";
import { type Signal, signalNames, signalOf } from "./signal.js";

const byId = <E extends HTMLElement>(id: string): E => document.getElementById(id) as E;
const [file, cutoff] = ["file", "cutoff"].map(byId<HTMLInputElement>);
const [call, status, figure, summary] = ["call", "status", "figure", "summary"].map(byId);
const variable = byId<HTMLSelectElement>("variable");

let shown: { source: string; ds: Dataset; signal: Signal } | undefined;
let latest = 0;

function report(text: string, failed = false): void {
  status.textContent = text;
  status.classList.toggle("failed", failed);
}

function fail(error: unknown): void {
  report(error instanceof Error ? error.message : String(error), true);
}

function draw(): void {
  if (!shown) return;
  const { frequency } = shown.signal.spectrogram.coords;
  const nyquist = Number(frequency.max().item());
  const value = Number((nyquist * 10 ** cutoff.valueAsNumber).toPrecision(3));
  const units = typeof frequency.attrs.units === "string" ? ` // ${frequency.attrs.units}` : "";
  call.textContent = `x.dsp.lowpass(${value})${units}`;
  figure.replaceChildren(figureOf(shown.signal, value, Math.max(480, figure.clientWidth)));
  report([`${shown.source}.`, ...shown.signal.notes].join(" "));
}

function show(source: string, ds: Dataset, name = signalNames(ds)[0]): void {
  shown = { source, ds, signal: signalOf(ds.get(name)) };
  variable.replaceChildren(
    ...signalNames(ds).map((each) => new Option(each, each, false, each === name)),
  );
  summary.innerHTML = ds.toHTML();
  draw();
}

/** Of files that are opened together, the last one given is shown. */
async function open(given: File | undefined): Promise<void> {
  if (!given) return;
  const turn = ++latest;
  report(`Opening ${given.name}…`);
  const ds = await (await openDataset(given)).compute();
  if (turn === latest) show(given.name, ds);
}

function on<Name extends keyof HTMLElementEventMap>(
  target: HTMLElement,
  name: Name,
  handle: (event: HTMLElementEventMap[Name]) => unknown,
): void {
  // The executor runs at once, while the event can still be read and cancelled.
  target.addEventListener(
    name,
    (event) => void new Promise((done) => done(handle(event))).catch(fail),
  );
}

const page = document.documentElement;
on(page, "dragover", (event) => {
  event.preventDefault();
  page.classList.add("dragging");
});
on(page, "dragleave", () => page.classList.remove("dragging"));
on(page, "drop", (event) => {
  event.preventDefault();
  page.classList.remove("dragging");
  return open(event.dataTransfer?.files[0]);
});
on(file, "change", () => open(file.files?.[0]));
on(byId("sample"), "click", () => show("The sample", sample()));
on(variable, "change", () => shown && show(shown.source, shown.ds, variable.value));
on(cutoff, "input", draw);

show("The sample", sample());
