import { pythonVersion } from "../../../model/coordinates.ts";
import { groupSpan, replacing, type Span, type Splice } from "../../draft/splice.ts";
import { majorOfVersion, versionIn } from "../../versions.ts";
import type { Package } from "../ecosystem.ts";

interface Requirement {
  name: string;
  version?: string;
  override?: string;
  moved(to: Package): Splice[];
}

/** Case, dots and underscores make no other distribution. */
export function normalised(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, "-");
}

const clause = String.raw`[<>=!~]=?=?[ \t]*[\w.*+!-]+`;
const pattern = new RegExp(
  String.raw`^[ \t]*([A-Za-z0-9][\w.-]*)[ \t]*(?:\[[^\]]*\])?[ \t]*(?:@[ \t]*(\S+)|\(?(${clause}(?:[ \t]*,[ \t]*${clause})*))?`,
  "d",
);

/** Reads a PEP 508 requirement that starts at `offset`. Its extras and markers are never touched. */
export function readRequirement(text: string, offset: number): Requirement | undefined {
  const match = pattern.exec(text);
  if (!match) return undefined;
  const [, written = "", url, range] = match;
  const at = (group: number): Span => {
    const { start, end } = groupSpan(match, group);
    return { start: offset + start, end: offset + end };
  };
  return {
    name: normalised(written),
    version: lowestIn(range),
    override: url,
    moved: (to) => [
      ...(normalised(written) === to.name ? [] : [replacing(at(1), to.name)]),
      ...(range ? [replacing(at(3), movedRange(range, to.version))] : []),
    ],
  };
}

export function lowestIn(range: string | undefined): string | undefined {
  return versionIn(range?.split(",").find((part) => !/^\s*[<!]/.test(part)));
}

/** Keeps the operator, Poetry's too, and how much it lets in. */
export function movedRange(range: string, target: string): string {
  const version = pythonVersion(target);
  const [major = "", minor] = version.split(".");
  if (!/\d/.test(range)) return range;
  const [, operator, written = ""] = /^((?:===?|~=|>=|\^|~)?\s*)(\d[\w.*+!-]*)$/.exec(range.trim()) ?? [];
  const bounded = `>=${version},${/,\s/.test(range) ? " " : ""}<${(majorOfVersion(target) ?? 0) + 1}`;
  if (operator === undefined) return bounded;
  const parts = written.split(".").length;
  if (written.endsWith("*")) return `${operator}${[major, minor].slice(0, parts - 1).join(".")}.*`;
  if (!operator.startsWith("~=") || parts > 2) return operator + version;
  return /^\d+\.\d+\.0$/.test(version) ? `${operator}${major}.${minor}` : bounded;
}
