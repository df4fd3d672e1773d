/**
 * A function that names the axes that a file leaves unnamed. As in netCDF, axes
 * of one length share a name, except within an array.
 */
export function dimNamer(): (
  given: readonly (string | null | undefined)[],
  shape: readonly number[],
) => string[] {
  const lengths: number[] = [];
  return (given, shape) => {
    const taken = new Set<number>();
    return shape.map((length, axis) => {
      const name = given[axis];
      if (typeof name === "string") return name;
      const found = lengths.findIndex((other, k) => other === length && !taken.has(k));
      const number = found < 0 ? lengths.push(length) - 1 : found;
      taken.add(number);
      return `dim_${number}`;
    });
  };
}
