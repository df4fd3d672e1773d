import type { Labelled } from "../../containers/labelled.js";
import { arrayToDict, datasetToDict, treeToDict } from "../../containers/dict/write.js";
import { frameOf, NODES } from "../../labels/container.js";
import type { Writer } from "../format.js";
import { VERSION, VERSION_KEY } from "./version.js";

export const writer: Writer = {
  write(x, target) {
    const frame = frameOf("save", x);
    const dict =
      x.kind === "DataTree"
        ? treeToDict(x[NODES], (x as Labelled & { name?: string }).name)
        : (frame.isArray ? arrayToDict : datasetToDict)(frame);
    const text = JSON.stringify({ [VERSION_KEY]: VERSION, ...dict });
    return target.write(new TextEncoder().encode(`${text}\n`));
  },
};
