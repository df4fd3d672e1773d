import { isList, isPlainObject, show } from "../../errors/show.js";
import { unstorable } from "../file-error.js";

function formatNumber(value: number, key: string | undefined): string {
  // xarray unpacks into the type of these, which must therefore read as floats.
  if (Number.isSafeInteger(value) && (key === "scale_factor" || key === "add_offset"))
    return value.toFixed(1);
  if (Object.is(value, -0)) return "-0.0";
  // In digits alone, a large float would read back as an integer.
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

/** JSON as Python writes it, with bare `NaN` and exact integers. What would not read back is an error. */
export function formatJson(value: unknown, path: readonly string[] = []): string {
  if (typeof value === "number") return formatNumber(value, path.at(-1));
  if (typeof value === "bigint" && value >= -(2n ** 63n) && value < 2n ** 64n) return String(value);
  if (value === null || typeof value === "boolean") return String(value);
  if (typeof value === "string") {
    // Some readers take metadata to be ASCII.
    return JSON.stringify(value).replace(
      /[^ -~]/g,
      (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
  }
  if (isList(value)) return `[${Array.from(value, (item) => formatJson(item, path)).join(", ")}]`;
  if (!isPlainObject(value)) {
    throw unstorable(
      `the attribute ${path.join(".")} is ${show(value)}, which JSON cannot hold. Convert it to text, numbers, lists or plain objects.`,
    );
  }
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  const indent = `\n${"  ".repeat(path.length)}`;
  const lines = entries.map(
    ([key, item]) => `${indent}  ${formatJson(key)}: ${formatJson(item, [...path, key])}`,
  );
  return lines.length === 0 ? "{}" : `{${lines.join(",")}${indent}}`;
}
