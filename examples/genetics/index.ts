// A toolkit is plain functions, and a few lines that offer them as an accessor.
import { type DataArray, dataArray, type Methods, methods, registerAccessor } from "dimwise";
import { dosage } from "./conversions.js";
import { Calls } from "./schemas.js";

export * from "./conversions.js";
export * from "./schemas.js";

/** How often each allele was called at each variant. */
export function alleleCounts(ds: Calls): DataArray<"variant" | "allele"> {
  const alleles = dataArray([0, 1], { dims: "allele", coords: { allele: ["ref", "alt"] } });
  return ds.get("calls").eq(alleles).sum(["sample", "ploidy"]).rename("count");
}

/** Each allele's share of those called. */
export function alleleFrequencies(ds: Calls): DataArray<"variant" | "allele"> {
  const counts = alleleCounts(ds);
  return counts.divide(counts.sum("allele")).rename("frequency");
}

/** The share of genotypes that were called in full, for each variant or each sample. */
export function callRate(ds: Calls, per: "variant" | "sample" = "variant"): DataArray {
  return dosage(ds)
    .notnull()
    .mean(per === "variant" ? "sample" : "variant")
    .rename("callRate");
}

/** The share of called genotypes whose two alleles differ. */
export function heterozygosity(ds: Calls): DataArray<"variant"> {
  const alternates = dosage(ds);
  return alternates.eq(1).sum("sample").divide(alternates.count("sample")).rename("heterozygosity");
}

const functions = { alleleCounts, alleleFrequencies, callRate, heterozygosity };

registerAccessor("genetics", methods(functions), { on: "Dataset", schema: Calls });

declare module "dimwise" {
  interface Dataset {
    readonly genetics: Methods<this, typeof functions>;
  }
}
