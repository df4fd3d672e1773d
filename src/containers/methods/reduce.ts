import { MathMethods } from "./math.js";

export abstract class ReduceMethods extends MathMethods {}
