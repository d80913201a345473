import type { ApiDetails } from "../../catalog/details.ts";
import type { GoPath, ReleaseDetails } from "../../catalog/inspect.ts";
import { type Coordinates, pythonVersion } from "../../model/coordinates.ts";
import { isEnding } from "../../model/lifecycle.ts";
import { numeral, plural } from "../../model/words.ts";
import { shorten } from "../../report/plain.ts";

type Row = [label: string, value: string | undefined];

/** Labels and values in two columns, without the rows that have no value. */
function rows(all: readonly Row[], width = 12, indent = ""): string[] {
  return all.flatMap(([label, value]) => (value ? [`${indent}${`${label}:`.padEnd(width)}${value}`] : []));
}

function section(title: string, all: readonly Row[], width: number): string[] {
  const lines = rows(all, width, "  ");
  return lines.length > 0 ? [`${title}:`, ...lines] : [];
}

export function detailLines(api: ApiDetails, release?: ReleaseDetails): string[] {
  const { source, compatibility, provenance, coordinates } = api;
  const joined = (...parts: (string | undefined)[]): string =>
    parts.filter((part) => part && part !== ".").join("/");
  return [
    ...rows([
      ["API", api.id],
      ["About", api.description],
      ["Format", api.format],
      ["Domain", api.domain],
      ["Name", api.name],
      ["Line", api.line],
      ["Lifecycle", api.lifecycle],
      ["Successor", api.successor],
      ["Sunset", api.sunset && `${api.sunset} (${countdown(api.daysLeft ?? 0)})`],
      ["Source", joined(source.repo, source.path)],
      ["Owners", api.owners.join(", ")],
      ["Tags", api.tags.join(", ")],
    ]),
    ...rows(
      [
        ["Latest stable", api.version && (api.latestStable ?? "none")],
        ["Latest prerelease", api.latestPrerelease],
      ],
      20,
    ),
    ...section(
      "Compatibility",
      [
        ["Level", compatibility?.level],
        ["Promise", compatibility?.promise],
        ["Breaking", compatibility?.breaking],
        ["Use", compatibility?.use],
      ],
      10,
    ),
    ...section(
      "Provenance",
      [
        ["Origin", provenance?.origin],
        ["Imports", provenance?.importMode],
        ["Upstream", joined(provenance?.upstreamRepo, provenance?.upstreamPath)],
      ],
      10,
    ),
    ...section("Release", release ? releaseRows(release) : [], 12),
    ...section("Coordinates", coordinates ? coordinateRows(coordinates, release?.version) : [], 15),
  ];
}

export function countdown(days: number): string {
  return days === 0 ? "today" : days > 0 ? `in ${plural(days, "day")}` : `${plural(-days, "day")} ago`;
}

function releaseRows({ version, lifecycle, tag, tagNames, date, successor, sunset }: ReleaseDetails): Row[] {
  return [
    ["Version", version],
    ["Lifecycle", tag ? lifecycle : `${lifecycle}, as the version implies`],
    ["Tag", tag ?? `${tagNames.join(" or ")} (not in this clone)`],
    ["Date", date],
    ["Successor", successor],
    ["Sunset", sunset],
  ];
}

function coordinateRows({ go, python, maven, npm, cargo, urn }: Coordinates, version?: string): Row[] {
  const at = (sign: string, spelled = version?.slice(1)): string => (version ? `${sign}${spelled}` : "");
  return [
    ["Go module", go.module + at("@", version)],
    ["Go import", go.import],
    ["Python", python.distribution + at("==", pythonVersion(version ?? ""))],
    ["Python import", python.import],
    ["Maven", `${maven.group}:${maven.artifact}${at(":")}`],
    ["Java package", maven.package],
    ["npm", npm.package + at("@")],
    ["Cargo", cargo.crate + at("@")],
    ["URN", urn],
  ];
}

export function searchLines(apis: readonly ApiDetails[], total: number): string[] {
  if (apis.length === 0) return [`No API matches, of the ${numeral(total)} in the catalog.`];
  const hasTwins = new Set(apis.map(({ id }) => id)).size < apis.length;
  const table = [
    ["API", "VERSION", "LIFECYCLE", ...(hasTwins ? ["REPOSITORY"] : []), "DESCRIPTION"],
    ...apis.map((api) => [
      api.id,
      api.version ?? "-",
      api.lifecycle ?? "-",
      ...(hasTwins ? [api.source.repo ?? "-"] : []),
      summaryOf(api),
    ]),
  ];
  const widths = table[0]?.map((_, column) =>
    table.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  const lines = table.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths?.[column] ?? 0))
      .join("  ")
      .trimEnd(),
  );
  return [...lines, "", `${numeral(apis.length)} of ${plural(total, "API")}.`];
}

/** What a reader must know of an API that is ending comes before what it is. */
function summaryOf({ lifecycle, description = "", successor, sunset }: ApiDetails): string {
  const ending = [sunset && `sunset ${sunset}`, isEnding(lifecycle) && successor && `use ${successor}`]
    .filter(Boolean)
    .join("; ");
  return `${ending && `[${ending}] `}${shorten(description.replace(/\s+/g, " "), 70)}`;
}

export function goPathLines({ id, module, import: importPath, goMod, derivation, usage }: GoPath): string[] {
  return [
    ...rows([
      ["API", id],
      ["Go module", module],
      ["Go import", importPath],
      ["Its go.mod", goMod],
    ]),
    "Derivation:",
    ...derivation.map((step) => `  ${step}`),
    ...section(
      "Usage",
      [
        ["go.mod", usage.require],
        ["Code", usage.import],
      ],
      8,
    ),
  ];
}
