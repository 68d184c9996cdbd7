/** The formats that are made from two models and not from a shim, with the endings of their files. */
export const PLACER_ENDINGS = { "c-placer": "-placer.h", llvm: ".cpp" } as const;

export type PlacerFormat = keyof typeof PLACER_ENDINGS;
export const PLACER_FORMATS = Object.keys(PLACER_ENDINGS) as PlacerFormat[];

export function isPlacerFormat(format: string): format is PlacerFormat {
  return Object.hasOwn(PLACER_ENDINGS, format);
}
