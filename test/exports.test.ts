import { DataArray, Dataset, DataTree } from "dimwise/core";
import ts from "typescript";
import { expect, test } from "vitest";
import { yieldingMembers } from "../src/extend/register-accessor.js";
import tsconfig from "../tsconfig.json" with { type: "json" };

// Programs rely on each of these names. One may be added, but none removed or renamed.

test("the entries export what they always have", async () => {
  const { paths } = tsconfig.compilerOptions;
  const { options } = ts.parseJsonConfigFileContent(tsconfig, ts.sys, ".");
  const program = ts.createProgram(Object.values(paths).flat(), {
    ...options,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const namesOf = (entry) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(paths[entry][0]));
    return checker.getExportsOfModule(module).map((symbol) => {
      const target =
        symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      return target.flags & ts.SymbolFlags.Value ? symbol.name : `type ${symbol.name}`;
    });
  };
  const core = namesOf("dimwise/core");
  expect(namesOf("dimwise")).toEqual(expect.arrayContaining(core));
  const lines = Object.keys(paths).flatMap((entry) =>
    namesOf(entry)
      .filter((name) => entry !== "dimwise" || !core.includes(name))
      .sort()
      .map((name) => `${entry}: ${name}\n`),
  );
  await expect(lines.join("")).toMatchFileSnapshot("snapshots/exports.txt");
});

// This list never grows: a later member goes into yieldingMembers, or it could break a toolkit.
test("the members that no accessor may replace are those of the first release", async () => {
  const lines = [DataArray, Dataset, DataTree].flatMap(({ name, prototype }) => {
    const members = new Set<string>();
    for (let each = prototype; each !== Object.prototype; each = Object.getPrototypeOf(each)) {
      for (const [member, { get }] of Object.entries(Object.getOwnPropertyDescriptors(each))) {
        // A getter of a class is called "get NAME", and that of an accessor just "get".
        if (get?.name !== "get" && !yieldingMembers.has(member)) members.add(member);
      }
    }
    return [...members].sort().map((member) => `${name}.${member}\n`);
  });
  await expect(lines.join("")).toMatchFileSnapshot("snapshots/members.txt");
});
