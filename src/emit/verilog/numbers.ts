/** The bits that hold `count` codes. Verilog has no empty vector, so at least one. */
export function widthFor(count: number): number {
  return Math.max(1, 32 - Math.clz32(Math.max(count, 1) - 1));
}

export function range(width: number): string {
  return `[${width - 1}:0]`;
}

export function binary(value: number, width: number): string {
  return `${width}'b${value.toString(2).padStart(width, "0")}`;
}

export function decimal(value: number, width: number): string {
  return `${width}'d${value}`;
}
