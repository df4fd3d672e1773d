import { Labelled } from "../labelled.js";

/** The verbs that only a DataArray has. */
export abstract class ArrayMethods extends Labelled {}
