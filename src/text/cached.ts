/** The value of a key in a `Map` or `WeakMap`, computed when it is first asked for. */
export function cached<Key, T>(
  known: { get(key: Key): T | undefined; set(key: Key, value: T): unknown },
  key: Key,
  compute: () => NoInfer<T>,
): T {
  let value = known.get(key);
  if (value === undefined) {
    value = compute();
    known.set(key, value);
  }
  return value;
}
