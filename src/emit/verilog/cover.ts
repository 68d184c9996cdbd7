/** Two-level logic over a list of points. A combination of signals that is no point is a don't-care. */

/** A set of points, a bit each. */
export type Points = Int32Array;

/** Where a signal is known to be high, and where low. Elsewhere it may be either. */
export interface Signal {
  readonly name: string;
  readonly high: Points;
  readonly low: Points;
}

/** A sum of products of literals, or its complement. */
export interface Cover {
  readonly inverted: boolean;
  readonly products: readonly (readonly Signal[])[];
}

export function signalOf<Point>(
  name: string,
  points: readonly Point[],
  valueAt: (point: Point) => boolean | undefined,
): Signal {
  const words = (points.length + 31) >> 5;
  const [high, low] = [new Int32Array(words), new Int32Array(words)];
  for (let i = 0; i < points.length; i++) {
    const value = valueAt(points[i]);
    if (value !== undefined) (value ? high : low)[i >> 5] |= 1 << i;
  }
  return { name, high, low };
}

export function literalsOf(signal: Signal): Signal[] {
  return [signal, { name: `!${signal.name}`, high: signal.low, low: signal.high }];
}

function ones(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

function isEmpty(points: Points): boolean {
  for (let w = 0; w < points.length; w++) if (points[w] !== 0) return false;
  return true;
}

/** Whether a product is low at all the points, leaving one of its literals out. */
function avoids(product: readonly Signal[], without: number, points: Points): boolean {
  for (let w = 0; w < points.length; w++) {
    let left = points[w];
    for (let i = 0; i < product.length; i++) if (i !== without) left &= ~product[i].low[w];
    if (left !== 0) return false;
  }
  return true;
}

function coveredWord(product: readonly Signal[], w: number): number {
  let word = -1;
  for (const literal of product) word &= literal.high[w];
  return word;
}

/** Grows a product around the first wanted point, each time by the literal that best parts wanted from forbidden. */
function growProduct(wanted: Points, forbidden: Points, literals: readonly Signal[]): Signal[] {
  const seedWord = wanted.findIndex((word) => word !== 0);
  const seed = wanted[seedWord] & -wanted[seedWord];
  const usable = literals.filter(({ high }) => high[seedWord] & seed);
  const [kept, left] = [wanted.slice(), forbidden.slice()];
  const product: Signal[] = [];
  while (!isEmpty(left)) {
    let [best, bestScore] = [usable[0], 0];
    for (const literal of usable) {
      let [keeps, removes] = [0, 0];
      for (let w = 0; w < left.length; w++) {
        keeps += ones(kept[w] & literal.high[w]);
        removes += ones(left[w] & literal.low[w]);
      }
      if (keeps * removes > bestScore) [best, bestScore] = [literal, keeps * removes];
    }
    if (bestScore === 0) throw new Error("no signal tells two points apart");
    product.push(best);
    for (let w = 0; w < left.length; w++) {
      kept[w] &= best.high[w];
      left[w] &= ~best.low[w];
    }
  }
  for (let i = 0; i < product.length; i++) if (avoids(product, i, forbidden)) product.splice(i--, 1);
  return product;
}

function sumOfProducts({ high, low }: Signal, literals: readonly Signal[]): Signal[][] {
  const wanted = high.slice();
  const products: Signal[][] = [];
  while (!isEmpty(wanted)) {
    const product = growProduct(wanted, low, literals);
    for (let w = 0; w < wanted.length; w++) wanted[w] &= ~coveredWord(product, w);
    products.push(product);
  }
  const isSpare = (spare: Signal[]): boolean =>
    high.every((word, w) => {
      let left = word & coveredWord(spare, w);
      for (let i = 0; i < products.length && left; i++) if (products[i] !== spare) left &= ~coveredWord(products[i], w);
      return left === 0;
    });
  for (let i = 0; i < products.length; i++) if (isSpare(products[i])) products.splice(i--, 1);
  return products;
}

export function sizeOf({ products }: Cover): number {
  return products.reduce((sum, product) => sum + product.length, 0);
}

/** A small cover of a signal, found greedily. */
export function coverOf(signal: Signal, literals: readonly Signal[]): Cover {
  const [plain, inverted] = literalsOf(signal).map((target, i) => ({
    inverted: i === 1,
    products: sumOfProducts(target, literals),
  }));
  return sizeOf(inverted) < sizeOf(plain) ? inverted : plain;
}
