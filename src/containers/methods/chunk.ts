import { GroupMethods } from "./group.js";

export abstract class ChunkMethods extends GroupMethods {}
