// Modules that .config/assets.ts makes at build time, so that no template or model is parsed at start-up.

declare module "*.hbs" {
  const precompiled: object;
  export default precompiled;
}

declare module "most:*" {
  /** The parsed files of a folder under most/, by file name without its ending. */
  const documents: Readonly<Record<string, unknown>>;
  export default documents;
}

declare module "cat:*" {
  /** The texts of the cat files of a folder under most/, by file name without its ending. */
  const texts: Readonly<Record<string, string>>;
  export default texts;
}
