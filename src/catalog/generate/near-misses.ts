import { isLine, majorOf } from "../../model/api-id.ts";
import type { Tag } from "../../model/release.ts";
import { didYouMean } from "../../model/suggest.ts";
import { firstOf } from "../../model/words.ts";
import { listedFormats } from "../formats.ts";
import type { Member } from "./members.ts";

export function someOf(names: readonly string[]): string {
  return firstOf(names, 10, String);
}

/** Warns of the tags that were probably meant as releases. Other tags are somebody else's business. */
export function nearMisses(tags: readonly Tag[], members: readonly Member[]): string[] {
  const released = new Set<string>();
  for (const { releases } of members) for (const { tag } of releases) released.add(tag);
  const prefixes = [...new Set(members.flatMap(({ tagFormat }) => tagFormat?.split("{version}")[0] ?? []))];
  const lookalikes = new Map<string, string>();
  const formatLike = (word: string): string => {
    // Two edits would make `info` or `prod` a misspelling.
    const near = listedFormats.filter(
      (name) =>
        name[0] === word[0]?.toLowerCase() &&
        name.length > 3 &&
        word.length >= name.length - 1 &&
        word !== "prod",
    );
    if (!lookalikes.has(word)) lookalikes.set(word, didYouMean(word, near));
    return lookalikes.get(word) ?? "";
  };

  const byCause = new Map<string, string[]>();
  for (const { name } of tags) {
    if (released.has(name)) continue;
    const cause = standardMiss(name, formatLike) ?? customMiss(name, prefixes);
    if (cause !== undefined) (byCause.get(cause) ?? byCause.set(cause, []).get(cause))?.push(name);
  }
  const warnings = [...byCause].map(([cause, names]) => `Not read as a release: ${someOf(names)}. ${cause}`);

  const plain =
    released.size === 0 && members.length > 1 ? tags.filter(({ name }) => /^v\d+\.\d+\.\d+/.test(name)) : [];
  if (plain.length > 0) {
    warnings.push(
      `Not read as a release: ${someOf(plain.map(({ name }) => name))}. The repository has ${members.length} APIs, and such a tag names none. ` +
        'Give those that it releases `tag-format: "v{version}"` in the settings.',
    );
  }
  const hint = warnings.length === 0 && released.size === 0 && members.length > 0 && tagFormatHint(tags);
  return hint ? [hint] : warnings;
}

/** For a repository in which no tag is read as a release, though some end in a version. */
export function tagFormatHint(tags: readonly Tag[]): string | undefined {
  const versioned = tags.flatMap(({ name, date = "" }) => {
    const prefix = /^(|.*?[^\d.])\d+\.\d+\.\d+$/.exec(name)?.[1];
    return prefix === undefined ? [] : [{ name, date, prefix }];
  });
  const newest = versioned.sort((a, b) => a.date.localeCompare(b.date)).at(-1);
  return (
    newest &&
    `No tag is read as a release. If those like ${newest.name} are an API's, ` +
      `give it \`tag-format: "${newest.prefix}{version}"\` in the settings.`
  );
}

const notSemVer = "The version must be SemVer, with three numbers and no leading zero, such as v1.2.3.";
const semVer =
  /^v?(?:(?:0|[1-9]\d*)\.){2}(?:0|[1-9]\d*)(?:-(?!(?:.*\.)?0\d+(?:\.|$))[\dA-Za-z-]+(?:\.[\dA-Za-z-]+)*)?(?:\+[\dA-Za-z.-]+)?$/;

function standardMiss(name: string, formatLike: (word: string) => string): string | undefined {
  const [format = "", ...rest] = name.split("/");
  const version = rest.pop() ?? "";
  const line = isLine(rest.at(-1) ?? "") ? rest.pop() : undefined;
  if (!listedFormats.includes(format)) {
    const hint = rest.length > 0 && /^v\d/.test(version) ? formatLike(format) : "";
    return hint ? `"${format}" is no schema format.${hint}` : undefined;
  }
  const shape = "A release tag is <format>/<domain>/<name>/<line>/v<version>, or the same without the line.";
  if (!/^v?\d/i.test(version)) return line !== undefined || /\d+\.\d+/.test(version) ? shape : undefined;
  if (!version.startsWith("v")) return "The version must start with a small v.";
  if (!semVer.test(version)) return notSemVer;
  const isOtherMajor = line !== undefined && majorOf(line) !== parseInt(version.slice(1));
  return isOtherMajor ? "The version's major number must be its line's." : shape;
}

function customMiss(name: string, prefixes: readonly string[]): string | undefined {
  const prefix = prefixes.find(
    (candidate) => name.startsWith(candidate) && /^\d+\.\d/.test(name.slice(candidate.length)),
  );
  if (prefix !== undefined) return semVer.test(name.slice(prefix.length)) ? undefined : notSemVer;
  return prefixes.includes("v") && semVer.test(name.replace(/^V/, ""))
    ? "The version must start with a small v."
    : undefined;
}
