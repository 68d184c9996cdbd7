/**
 * Operations on bit matrices that lie in one array. A relation has a row of `words` cells for each event, and a set
 * is a single row. Each kernel takes operands that are not empty, fills the cells at `out`, and gives 0 if they are.
 */
export type Kernel = (cells: Int32Array, out: number, a: number, b: number, size: number, words: number) => number;

/** For these three, `size` is the number of rows. */
export const union: Kernel = (cells, out, a, b, size, words) => {
  for (let at = size * words - 1; at >= 0; at--) cells[out + at] = cells[a + at] | cells[b + at];
  return 1;
};

export const intersection: Kernel = (cells, out, a, b, size, words) => {
  let any = 0;
  for (let at = size * words - 1; at >= 0; at--) any |= cells[out + at] = cells[a + at] & cells[b + at];
  return any;
};

export const difference: Kernel = (cells, out, a, b, size, words) => {
  let any = 0;
  for (let at = size * words - 1; at >= 0; at--) any |= cells[out + at] = cells[a + at] & ~cells[b + at];
  return any;
};

/** `[a]; b` */
export const from: Kernel = (cells, out, a, b, size, words) => {
  let any = 0;
  for (let event = 0, at = 0; event < size; event++) {
    const mask = -((cells[a + (event >> 5)] >>> event) & 1);
    for (let word = 0; word < words; word++, at++) any |= cells[out + at] = cells[b + at] & mask;
  }
  return any;
};

/** `b; [a]` */
export const to: Kernel = (cells, out, a, b, size, words) => {
  let any = 0;
  for (let word = 0; word < words; word++) {
    const mask = cells[a + word];
    for (let at = word; at < size * words; at += words) any |= cells[out + at] = cells[b + at] & mask;
  }
  return any;
};

export const sequence: Kernel = (cells, out, a, b, size, words) => {
  let any = 0;
  for (let row = 0; row < size * words; row += words) {
    for (let column = 0; column < words; column++) {
      let reached = 0;
      for (let word = 0; word < words; word++) {
        for (let rest = cells[a + row + word]; rest !== 0; rest &= (rest - 1) | 0)
          reached |= cells[b + (word * 32 + 31 - Math.clz32(rest ^ (rest - 1))) * words + column];
      }
      any |= cells[out + row + column] = reached;
    }
  }
  return any;
};

/** Warshall's algorithm. */
export const closure: Kernel = (cells, out, a, _, size, words) => {
  const end = out + size * words;
  for (let at = size * words - 1; at >= 0; at--) cells[out + at] = cells[a + at];
  for (let middle = 0; middle < size; middle++) {
    for (let column = 0; column < words; column++) {
      const onward = cells[out + middle * words + column];
      if (onward === 0) continue;
      for (let row = out; row < end; row += words) {
        if ((cells[row + (middle >> 5)] >>> middle) & 1) cells[row + column] |= onward;
      }
    }
  }
  return 1;
};

export const product: Kernel = (cells, out, a, b, size, words) => {
  for (let event = 0; event < size; event++) {
    const mask = -((cells[a + (event >> 5)] >>> event) & 1);
    for (let word = 0; word < words; word++) cells[out + event * words + word] = cells[b + word] & mask;
  }
  return 1;
};

export const identity: Kernel = (cells, out, a, _, size, words) => {
  for (let at = size * words - 1; at >= 0; at--) cells[out + at] = 0;
  for (let event = 0; event < size; event++)
    cells[out + event * words + (event >> 5)] = cells[a + (event >> 5)] & (1 << event);
  return 1;
};

export const inverse: Kernel = (cells, out, a, _, size, words) => {
  for (let at = size * words - 1; at >= 0; at--) cells[out + at] = 0;
  for (let event = 0; event < size; event++) {
    for (let word = 0; word < words; word++) {
      for (let rest = cells[a + event * words + word]; rest !== 0; rest &= (rest - 1) | 0)
        cells[out + (word * 32 + 31 - Math.clz32(rest ^ (rest - 1))) * words + (event >> 5)] |= 1 << event;
    }
  }
  return 1;
};

export const range: Kernel = (cells, out, a, _, size, words) => {
  for (let word = 0; word < words; word++) {
    let reached = 0;
    for (let at = word; at < size * words; at += words) reached |= cells[a + at];
    cells[out + word] = reached;
  }
  return 1;
};

/** The set of events with an edge to themselves. */
export const loops: Kernel = (cells, out, a, _, size, words) => {
  let any = 0;
  for (let word = 0; word < words; word++) cells[out + word] = 0;
  for (let event = 0; event < size; event++)
    any |= cells[out + (event >> 5)] |= cells[a + event * words + (event >> 5)] & (1 << event);
  return any;
};

/**
 * The set of events that lead into a cycle. It drops events with no successor left, last first as most edges point
 * forwards, until none can go.
 */
export const cyclic: Kernel = (cells, out, a, _, size, words) => {
  for (let word = 0; word < words; word++) cells[out + word] = size >= word * 32 + 32 ? -1 : ~(-1 << size);
  let left = size;
  for (let before = -1; left > 0 && left !== before; ) {
    before = left;
    for (let word = words - 1; word >= 0; word--) {
      for (let rest = cells[out + word]; rest !== 0; ) {
        const bit = 31 - Math.clz32(rest);
        const row = a + (word * 32 + bit) * words;
        rest ^= 1 << bit;
        let successors = 0;
        for (let column = 0; column < words; column++) successors |= cells[row + column] & cells[out + column];
        if (successors !== 0) continue;
        cells[out + word] ^= 1 << bit;
        left--;
      }
    }
  }
  return left;
};
