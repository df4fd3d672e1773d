// Text tables, JSON, Arrow, WAV and OPeNDAP. Each reader and writer loads when it is first needed.
import type { CsvOptions } from "./csv/options.js";
import type { CsvWriteOptions } from "./csv/write.js";
import { registerFormat } from "./registry.js";
import { hasSignature } from "./source/bytes.js";
import { headText } from "./text/sniff.js";
import type { WavWriteOptions } from "./wav/write.js";

/* eslint-disable @typescript-eslint/no-empty-object-type -- these add to the interfaces */
declare module "./open.js" {
  interface OpenOptions extends CsvOptions {}
}

declare module "./save.js" {
  interface EncodeOptions extends CsvWriteOptions, WavWriteOptions {}
}
/* eslint-enable @typescript-eslint/no-empty-object-type */

const csvReader = async (): Promise<typeof import("./csv/read.js").reader> =>
  (await import("./csv/read.js")).reader;

registerFormat({
  name: "tsv",
  extensions: [".tsv", ".tab", ".txt"],
  reader: csvReader,
  writer: async () => (await import("./csv/write.js")).tsvWriter,
});

registerFormat({
  name: "csv",
  extensions: [".csv"],
  detect: (head) => (/^\s*(?:<[?!]|<\w+[^>]*>\s*<|$)/.test(headText(head) ?? "") ? false : "maybe"),
  reader: csvReader,
  writer: async () => (await import("./csv/write.js")).csvWriter,
});

registerFormat({
  name: "json",
  extensions: [".json"],
  detect: (head) =>
    /^\s*(?:```\w*\s*)?(?:\/\/.*[\r\n]\s*|\/\*(?:[^*]|\*(?!\/))*\*\/\s*)*(?:\{\s*(?:["'}/]|$)|\[\s*(?:[{[\]]|(?:"[^"]*"|[\w.+-]+)\s*(?:,|\]\s*$)))/.test(
      headText(head) ?? "",
    ),
  reader: async () => (await import("./json/read.js")).reader,
  writer: async () => (await import("./json/write.js")).writer,
});

registerFormat({
  name: "arrow",
  extensions: [".arrow", ".feather"],
  // A stream has no signature, but each of its messages starts with these bytes and a padded length.
  detect: (head) =>
    hasSignature(head, "ARROW1") || (hasSignature(head, "\xff\xff\xff\xff") && head[4] % 8 === 0),
  reader: async () => (await import("./arrow/file.js")).reader,
  writer: async () => (await import("./arrow/file.js")).writer,
});

registerFormat({
  name: "wav",
  extensions: [".wav"],
  detect: (head) =>
    ["RIFF", "RIFX", "RF64", "BW64"].some((id) => hasSignature(head, id)) &&
    hasSignature(head, "WAVE", 8),
  reader: async () => (await import("./wav/read.js")).reader,
  writer: async () => (await import("./wav/write.js")).writer,
});

registerFormat({
  name: "opendap",
  extensions: [".dods", ".dds", ".das"],
  detect: (head) =>
    /^\s*(?:Dataset|Attributes)\s*\{/i.test(String.fromCharCode(...head.subarray(0, 64))),
  probe: async (source) =>
    source.kind === "url" && (await import("./dap/service.js")).isService(source),
  reader: async () => (await import("./dap/read.js")).reader,
});
