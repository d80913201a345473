import type { Media } from "../contract.ts";
import { covers, isDialectOf, isForm, isJson } from "../media-type.ts";
import { diffMedia } from "./media.ts";
import { report, type Scope, within } from "./scope.ts";

/** Compares the media types of a body, and the schemas of those that stand for each other. */
export function diffContent(scope: Scope, before: Media[], after: Media[]): void {
  const [olds, news] = [withGuessSettled(before, after), withGuessSettled(after, before)];
  const compare = (old: Media, next: Media): void => {
    const shown = olds.length > 1 || news.length > 1 ? `(\`${next.type}\`)` : "";
    diffMedia(within(scope, shown, next.type), old, next);
  };
  const successors = new Set<Media>();
  for (const old of olds) {
    for (const next of successorsOf(scope, old, news)) {
      successors.add(next);
      compare(old, next);
    }
  }
  for (const next of news.filter(({ type }) => !olds.some((old) => old.type === type))) {
    const range = closestRange(olds, next.type);
    if (range && !successors.has(next)) compare(range, next);
    if (!range && !(successors.has(next) && scope.client === "receives")) reportAddition(scope, next, olds);
  }
}

/** Where Swagger names no media type, it is taken to have meant what the other version names. */
function withGuessSettled(content: Media[], other: Media[]): Media[] {
  const [guess] = content;
  if (!guess?.assumed) return content;
  const alike = other.filter(({ type }) => isForm(type) === isForm(guess.type));
  const meant =
    alike.find(({ type }) => type === guess.type) ?? alike.find(({ type }) => isJson(type)) ?? alike[0];
  return meant && !meant.assumed ? [{ ...guess, type: meant.type }] : content;
}

/** The most specific entry that applies to a media type. */
function closestRange(content: Media[], type: string): Media | undefined {
  const ranges = content.filter((media) => covers(media.type, type));
  return ranges.find((range) => ranges.every((other) => covers(other.type, range.type))) ?? ranges[0];
}

/** What a client that used `old` meets now. Reports it where that is nothing, or is not quite the same. */
function successorsOf(scope: Scope, old: Media, news: Media[]): Media[] {
  const range = closestRange(news, old.type);
  if (range && (range.type === old.type || scope.client === "sends")) return [range];
  const removal = {
    rule: `${scope.direction}-media-type-removed`,
    at: old.at,
    side: "old",
    before: old.type,
  } as const;
  if (scope.client === "receives") {
    const narrower = news.filter(({ type }) => covers(old.type, type));
    const dialects = news.filter(({ type }) => isDialectOf(old.type, type));
    const replacements = narrower.length > 0 ? narrower : dialects;
    if (replacements.length > 0) {
      const names = replacements.map(({ type }) => `\`${type}\``).join(" or ");
      const impact = narrower.length > 0 ? "safe" : "dangerous";
      report(scope, { ...removal, impact, says: `is now ${names}, not \`${old.type}\`` });
      return replacements;
    }
  }
  const says = range
    ? `may now be any \`${range.type}\`, not only \`${old.type}\``
    : `${scope.client === "sends" ? "can no longer be sent" : "no longer comes"} as \`${old.type}\``;
  report(scope, { ...removal, impact: "breaking", says });
  return range ? [range] : [];
}

function reportAddition(scope: Scope, media: Media, olds: Media[]): void {
  // A caller picks a response's type with `Accept`, but the receiver of a webhook has no say.
  const unasked = scope.client === "receives" && scope.direction === "request" && olds.length > 0;
  report(scope, {
    rule: `${scope.direction}-media-type-added`,
    impact: unasked ? "dangerous" : "safe",
    addition: true,
    says: `${scope.client === "sends" ? "can now be sent" : "can now come"} as \`${media.type}\``,
    at: media.at,
    after: media.type,
  });
}
