/** Written out because loading `Intl` would be a noticeable part of a small run. */
export function numeral(number: number): string {
  return String(number).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function plural(number: number, noun: string): string {
  return `${numeral(number)} ${noun}${number === 1 ? "" : "s"}`;
}

export function joinWords(words: readonly string[], conjunction = "and"): string {
  if (words.length < 2) return words.join("");
  return `${words.slice(0, -1).join(", ")} ${conjunction} ${words.at(-1)}`;
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Such as `["2 errors", "1 warning"]`, leaving out what there is none of. */
export function tally(counts: Record<string, number>): string[] {
  return Object.entries(counts).flatMap(([noun, number]) => (number > 0 ? [plural(number, noun)] : []));
}

/** Such as "a, b and 7 more". */
export function firstOf<Item>(items: readonly Item[], limit: number, show: (item: Item) => string): string {
  if (items.length <= limit + 1) return joinWords(items.map((item) => show(item)));
  return joinWords([
    ...items.slice(0, limit).map((item) => show(item)),
    `${numeral(items.length - limit)} more`,
  ]);
}

/** Such as `["a", "b", "… and 7 more"]`. `hint` follows the count. */
export function firstLines(lines: readonly string[], limit: number, hint = ""): string[] {
  const rest = lines.length - limit;
  return rest > 0 ? [...lines.slice(0, limit), `… and ${numeral(rest)} more${hint}`] : [...lines];
}

/** Such as "3 hours". */
export function ageOf(seconds: number): string {
  const [minutes, hours] = [Math.floor(seconds / 60), Math.floor(seconds / 3600)];
  if (hours >= 48) return plural(Math.floor(hours / 24), "day");
  if (hours >= 1) return plural(hours, "hour");
  return minutes >= 1 ? plural(minutes, "minute") : "under a minute";
}
