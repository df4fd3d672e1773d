import { ReduceMethods } from "./reduce.js";

export abstract class MissingMethods extends ReduceMethods {}
