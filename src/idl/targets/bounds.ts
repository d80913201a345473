const ends = [
  ["minimum", "exclusiveMinimum", 1],
  ["maximum", "exclusiveMaximum", -1],
] as const;

/** OpenAPI 3.0 and protovalidate have one bound at each end, so the stricter of two is kept. */
export function dropLooserBounds(constraints: Map<string, unknown>): void {
  for (const [plain, exclusive, sign] of ends) {
    if (!constraints.has(plain) || !constraints.has(exclusive)) continue;
    const isPlainStricter = sign * (Number(constraints.get(plain)) - Number(constraints.get(exclusive))) > 0;
    constraints.delete(isPlainStricter ? exclusive : plain);
  }
}
