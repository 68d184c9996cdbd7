/** Functions of short blocks with branches, loops and calls, at about one access a block. `roll(n)` is below n. */
export function programLike(roll, size) {
  const blocks = [];
  while (blocks.length < size) {
    const first = blocks.length;
    const last = Math.min(size, first + 1 + roll(1 + roll(100))) - 1;
    for (let index = first; index <= last; index++) {
      const operations = Array.from({ length: roll(2) * roll(5) }, () => (roll(3) ? "ld" : "st"));
      if (roll(300) === 0) operations.push("cas");
      if (roll(7) === 0) operations.push({ transfer: "call" });
      const successors = [];
      if (index === last || roll(25) === 0) operations.push({ transfer: "return" });
      else successors.push(index + 1);
      if (successors.length > 0 && roll(3)) {
        const target = roll(6) ? index + 1 + roll(1 + roll(20)) : index - roll(1 + roll(12));
        successors.push(Math.max(first, Math.min(last, target)));
      }
      blocks.push({ operations, successors, entry: index === first ? "anywhere" : undefined });
    }
  }
  return blocks;
}
