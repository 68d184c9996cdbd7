/**
 * Graphviz sizes each box for one font, which it names alone. Our graphs ask for Verdana, as nearly every system has
 * it or DejaVu Sans, which is as wide. Text in a narrower font still fits.
 */
const FONT = 'font-family="Verdana"';
const FONTS = 'font-family="Verdana,DejaVu Sans,sans-serif"';

/** Lays out a graph in DOT as SVG. Graphviz is large, so it is loaded only now. */
export async function renderSvg(dot: string): Promise<string> {
  const { instance } = await import("@viz-js/viz");
  return (await instance()).renderString(dot, { format: "svg" }).replaceAll(FONT, FONTS);
}
