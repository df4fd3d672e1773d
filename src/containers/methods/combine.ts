import { MissingMethods } from "./missing.js";

export abstract class CombineMethods extends MissingMethods {}
