const UNITS = ["B", "kB", "MB", "GB", "TB"];

/** The bytes in an amount such as "500 MB" or "2GiB"; NaN if it is none. */
export function parseBytes(amount: number | string): number {
  if (typeof amount === "number") return amount;
  const [, number, prefix, binary] = /^\s*([\d.]+)\s*(?:([kmgt])(i?))?b\s*$/i.exec(amount) ?? [];
  const power = prefix ? "kmgt".indexOf(prefix.toLowerCase()) + 1 : 0;
  return Number(number) * (binary ? 1024 : 1000) ** power;
}

/** An amount to three figures, rounded up so that it is enough. */
export function showBytes(bytes: number): string {
  const digits = Math.max(0, Math.floor(Math.log10(bytes)));
  const step = 10 ** Math.max(0, digits - 2);
  const power = Math.min(Math.floor(digits / 3), UNITS.length - 1);
  return `${(Math.ceil(bytes / step) * step) / 1000 ** power} ${UNITS[power]}`;
}
