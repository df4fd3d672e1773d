import { concat, dataArray, type DataArray, dataset, DimwiseError, slice } from "dimwise";
import { Calls, Haplotypes, Probabilities } from "./schemas.js";

/** The number of alternate alleles in each genotype, or NaN unless both alleles were called. */
export function dosage(ds: Calls): DataArray<"variant" | "sample"> {
  const calls = ds.get("calls");
  return calls.where(calls.ge(0)).sum("ploidy", { skipna: false }).rename("dosage");
}

/** A call is certain, and a genotype that was not called is equally likely to be any. */
export function callsToProbabilities(ds: Calls): Probabilities {
  const genotype = dataArray([0, 1, 2], { dims: "genotype" });
  const alternates = dosage(ds);
  const probability = alternates
    .eq(genotype)
    .astype("float64")
    .where(alternates.notnull())
    .fillna(1 / 3);
  return Probabilities.parse(dataset({ probability }, { attrs: { ...ds.attrs, phased: false } }));
}

/** Calls the likeliest genotype, where its probability reaches the threshold. */
export function probabilitiesToCalls(ds: Probabilities, threshold = 0.9): Calls {
  const probability = ds.get("probability");
  const ploidy = dataArray([2, 1], { dims: "ploidy" });
  const alleles = probability.argmax("genotype").ge(ploidy).astype("int8");
  const calls = alleles.where(probability.max("genotype").ge(threshold)).fillna(-1).astype("int8");
  return Calls.parse(dataset({ calls }, { attrs: { ...ds.attrs, phased: false } }));
}

export function callsToHaplotypes(ds: Calls): Haplotypes {
  if (!ds.attrs.phased) {
    throw new DimwiseError(
      "NOT_PHASED",
      "callsToHaplotypes: unphased calls do not say which chromosome has which allele. Phase them first.",
    );
  }
  const alleles = ds.get("calls").stack({ haplotype: ["sample", "ploidy"] });
  return Haplotypes.parse(dataset({ alleles }, { attrs: ds.attrs }));
}

export function haplotypesToCalls(ds: Haplotypes): Calls {
  const owners = ds.get("sample");
  const alleles = ds.get("alleles").resetCoords(undefined, { drop: true });
  const halves = [0, 1].map((first) => {
    const every = { haplotype: slice(first, null, 2) };
    return dataArray(alleles.isel(every).transpose(["variant", "haplotype"]).variable.array, {
      dims: ["variant", "sample"],
      coords: { sample: owners.isel(every).data, position: ds.coords.position },
    });
  });
  // concat matches the halves by sample, and so refuses one that lacks its second chromosome.
  const calls = concat(halves, "ploidy").transpose(["variant", "sample", "ploidy"]);
  return Calls.parse(dataset({ calls }, { attrs: { ...ds.attrs, phased: true } }));
}
