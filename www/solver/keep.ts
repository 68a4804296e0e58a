/** Keeps what was made for the last key, and frees it when the key changes. */
export function keepLast<T>(make: (key: string) => T, free: (made: T) => void): (key: string) => T {
  let last: { key: string; made: T } | undefined;
  return (key) => {
    if (last?.key === key) return last.made;
    if (last) free(last.made);
    last = undefined;
    last = { key, made: make(key) };
    return last.made;
  };
}
