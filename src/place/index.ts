export { createPlacer } from "./placer.ts";
export type { Block, Operation, PlacedBlock, PlaceOptions, Placer, PlaceState, Transfer } from "./types.ts";
