// Three views of the same genotypes at sites with two alleles. Each schema is at once the
// documentation of its view, its static type, its check and its factory.
import { datasetSchema } from "dimwise";
import * as z from "zod";

/** What all three share: where each variant lies, and in which genome. */
const Variants = datasetSchema({
  coords: { position: { dims: ["variant"], dtype: "integer", sorted: "ascending" } },
  attrs: z.object({ build: z.string(), phased: z.boolean().default(false) }),
});

const sample = { dims: ["sample"], dtype: "string", unique: true } as const;

/** 0 is the reference allele, 1 the alternate, and -1 was not called. */
const allele = { dtype: "int8", min: -1, max: 1 } as const;

/** The two alleles of each sample. */
export const Calls = Variants.extend({
  dataVars: { calls: { ...allele, dims: ["variant", "sample", "ploidy"], sizes: { ploidy: 2 } } },
  coords: { sample },
});

/** The chance that a sample has 0, 1 or 2 alternate alleles. */
export const Probabilities = Variants.extend({
  dataVars: {
    probability: {
      dims: ["variant", "sample", "genotype"],
      sizes: { genotype: 3 },
      dtype: "float",
      min: 0,
      checks: {
        "sums to 1 along genotype": (p) =>
          p.sum("genotype").subtract(1).abs().lt(1e-6).all().item(),
      },
    },
  },
  coords: { sample },
});

/** Each chromosome on its own. A sample's two are neighbours. */
export const Haplotypes = Variants.extend({
  dataVars: { alleles: { ...allele, dims: ["variant", "haplotype"] } },
  coords: { sample: { dims: ["haplotype"], dtype: "string" } },
});

export type Calls = z.infer<typeof Calls>;
export type Probabilities = z.infer<typeof Probabilities>;
export type Haplotypes = z.infer<typeof Haplotypes>;
