import type { Ref, TaskBuilder } from "../builder.js";
import type { ChunkedArray } from "../chunked-array.js";
import type { Operation, Reducing } from "../operation.js";
import { operandRegion, type Region } from "../region.js";
import { type Block, blockwise } from "./blockwise.js";
import { onLanes } from "./lanes.js";
import { heldBlock, storedBlock } from "./leaves.js";
import { reshapedBlock } from "./reshape.js";
import { joinedBlock, selectedBlock } from "./select.js";
import { sweptBlock } from "./sweep.js";

/** The action that reduces whole lanes. Any axes that the kernel adds come whole. */
function onWholeAxes(
  { shape: all, recipe }: ChunkedArray,
  { call, axes, derived: { full, kept } }: Reducing,
  { origin, shape }: Region,
): Block {
  const box = {
    origin: full.map((_, d) => origin[kept.indexOf(d)] ?? 0),
    shape: full.map((length, d) => shape[kept.indexOf(d)] ?? length),
  };
  return {
    action: { op: "reduce", call, axes },
    needs: recipe.inputs.map((input) => operandRegion(input, box)),
    covers: {
      origin: origin.map((start, d) => (d < kept.length ? start : 0)),
      shape: shape.map((length, d) => (d < kept.length ? length : all[d])),
    },
  };
}

/** Adds to a task the steps that give a region of an array from regions of its inputs. */
export function addSteps(
  task: TaskBuilder,
  array: ChunkedArray,
  region: Region,
  operation: Exclude<Operation, { kind: "fold" }>,
): Ref {
  const { inputs } = array.recipe;
  const operands = (): Region[] => inputs.map((input) => operandRegion(input, region));
  switch (operation.kind) {
    case "hold":
      return heldBlock(task, operation.array, region);
    case "read":
      return storedBlock(task, array, region, operation.source);
    case "rechunk":
      return task.block(inputs[0], region);
    case "elementwise":
      return blockwise(task, array, region, {
        action: { op: "elementwise", call: operation.call },
        needs: operands(),
      });
    case "broadcast":
      return blockwise(task, array, region, { action: { op: "broadcast" }, needs: operands() });
    case "permute": {
      const { axes } = operation;
      const back = (items: readonly number[]): number[] =>
        axes.map((_, d) => items[axes.indexOf(d)]);
      const needs = [{ origin: back(region.origin), shape: back(region.shape) }];
      return blockwise(task, array, region, { action: { op: "permute", axes }, needs });
    }
    case "reshape":
      return reshapedBlock(task, array, region, operation.derived);
    case "index":
      return selectedBlock(task, array, region, operation);
    case "concatenate":
      return joinedBlock(task, array, region, operation);
    case "lanes":
      return blockwise(task, array, region, onLanes(inputs, operation, region));
    case "sweep":
      return sweptBlock(task, array, region, operation);
    case "reduce":
      return blockwise(task, array, region, onWholeAxes(array, operation, region));
  }
}
