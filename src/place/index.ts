export { createChecker, type PlacementChecker, type PlacementFault } from "../checker/checker.ts";
export type {
  Block,
  Convention,
  EmittedBlock,
  GraphBlock,
  GraphOperation,
  Operation,
  Transfer,
} from "../checker/graph.ts";
export type { CheckOptions } from "../checker/reader.ts";
export { createPlacer } from "./placer.ts";
export type { PlacedBlock, PlaceOptions, Placer, PlaceState } from "./types.ts";
