import { InterpolateMethods } from "./interpolate.js";

export abstract class GroupMethods extends InterpolateMethods {}
