/** How to read a grid. */
export const LEGEND: readonly string[] = [
  "A row is the earlier access and a column the later one; /same and /diff split a column by address.",
  "  X  ordered     L  ordered for the issuing core only     -  unordered     ?  open",
  "Between stores:",
  "  N  each core sees them in order     M  all other cores see the first at once     S  so does the issuing core",
  "AC and BC are other cores' accesses that cumulativity brings in.",
];
