import { CombineMethods } from "./combine.js";

export abstract class InterpolateMethods extends CombineMethods {}
