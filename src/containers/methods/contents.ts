import { SelectMethods } from "./select.js";

export abstract class ContentsMethods extends SelectMethods {}
