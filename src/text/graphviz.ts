/** Lays out a graph in DOT as SVG. Graphviz is large, so it is loaded only now. */
export async function renderSvg(dot: string): Promise<string> {
  const { instance } = await import("@viz-js/viz");
  return (await instance()).renderString(dot, { format: "svg" });
}
