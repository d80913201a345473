import { isApiId } from "../../model/api-id.ts";
import { coordinatesOf } from "../../model/coordinates.ts";
import { hasPassed } from "../../model/days.ts";
import { isObject } from "../../model/json.ts";
import { cycles, type Lifecycle } from "../../model/lifecycle.ts";
import type { Package, PackageKind } from "../ecosystems/ecosystem.ts";
import { normalised } from "../ecosystems/python/requirement.ts";
import { familyOfUrn, parseUrn, urnText } from "../pins/urn.ts";
import { isVersion, majorOfVersion, versionIn } from "../versions.ts";
import { protoPackage } from "./from-catalog.ts";
import type { Listing } from "./listing.ts";
import { resolvePlace } from "./places.ts";

const kinds: Record<string, PackageKind> = {
  maven: "maven",
  npm: "npm",
  pypi: "python",
  python: "python",
  go: "go",
};

interface Reading {
  /** The file that holds the entry. */
  place: string;
  today: string;
  fail(key: string, problem: string): never;
}

function at(value: unknown, path: string): unknown {
  return path.split(".").reduce((inner, key) => (isObject(inner) ? inner[key] : undefined), value);
}

function textAt(value: unknown, path: string): string | undefined {
  const found = at(value, path) ?? "";
  return typeof found === "object" ? undefined : String(found).trim() || undefined;
}

export function readEntry(entry: unknown, reading: Reading): Listing {
  const { place, today, fail } = reading;
  const urn = parseUrn(textAt(entry, "urn") ?? "");
  if (!urn?.version) return fail("urn", "must be written as groupId:type:apiId:version.");
  const cycle = textAt(entry, "cycle")?.toLowerCase();
  const [declared] =
    Object.entries(cycles).find(([, word]) => word.toLowerCase() === cycle) ??
    fail("cycle", `must be one of ${Object.values(cycles).join(", ")}.`);

  const dateKey = "deprecationNotice.eliminationDate";
  const date = textAt(entry, dateKey);
  const sunset = date?.match(/^\d{4}-\d\d-\d\d(?=$|[T ])/)?.[0];
  if (date && !(sunset && new Date(sunset).toJSON()?.startsWith(sunset)))
    fail(dateKey, "must be a date written as YYYY-MM-DD.");
  const successorKey = "deprecationNotice.successor";
  const named = textAt(entry, `${successorKey}.urn`) ?? textAt(entry, successorKey);
  const successor = named && (parseUrn(named) ?? fail(successorKey, "must have a URN."));

  const version = versionIn(urn.version);
  const written = textAt(entry, "id");
  const id = written && isApiId(written) ? written : undefined;
  const files = [textAt(entry, "contract.$ref"), at(entry, "contract.files")]
    .flat()
    .filter((file) => typeof file === "string");
  return {
    id: urnText(urn),
    family: familyOfUrn(urn),
    line: `v${majorOfVersion(version)}`,
    format: urn.type.replace(/^(protobuf|grpc)$/, "proto"),
    version,
    lifecycle: hasPassed(sunset, today) ? "sunset" : (declared as Lifecycle),
    sunset,
    successor: successor ? urnText(successor) : undefined,
    note: textAt(entry, "deprecationNotice.note"),
    packages: [
      ...artifactsOf(entry, id, urn.version, reading),
      ...(id ? protoPackage(id, version ?? "") : []),
    ],
    contract:
      files.length > 0
        ? { kind: "files", files: [...new Set(files.map((file) => resolvePlace(file, place)))] }
        : undefined,
  };
}

function artifactsOf(
  entry: unknown,
  id: string | undefined,
  ownVersion: string,
  { fail }: Reading,
): Package[] {
  return Object.entries(kinds).flatMap(([key, kind]) =>
    [at(entry, `artifacts.${key}`) ?? []].flat().map((artifact): Package => {
      const [group, own] = ["groupId", "artifactId"].map((field) => textAt(artifact, `dependency.${field}`));
      // YAML reads `1.10` as a number, and only the URN still has it whole.
      const stated = at(artifact, "dependency.version");
      const version =
        typeof stated === "number" && Number(ownVersion) === stated
          ? ownVersion
          : String(stated ?? ownVersion);
      // These are written into build files, so nothing but a name may be in them.
      const isName = (text: string | undefined): boolean => /^[@\w][\w./+-]*$/.test(text ?? "");
      if (!own || ![group ?? (kind === "maven" ? "" : own), own, version].every(isName)) {
        return fail(`artifacts.${key}`, "needs a `dependency` with a plain groupId, artifactId and version.");
      }
      const name = nameOf(kind, group, own);
      // Only our own index gives the id, from which the Java package follows.
      const javaPackage =
        id && group + coordinatesOf({ org: "x", repo: "", id }).maven.package.slice("com.x.apis".length);
      return {
        kind,
        name,
        version: isVersion(version) ? version.replace(/^v?/, "v") : version,
        import: kind === "maven" ? javaPackage : kind === "python" ? undefined : name,
        id,
        language: textAt(artifact, "language"),
        framework: textAt(artifact, "framework"),
      };
    }),
  );
}

function nameOf(kind: PackageKind, group: string | undefined, artifact: string): string {
  if (kind === "maven") return `${group}:${artifact}`;
  if (kind === "python") return normalised(artifact);
  if (!group) return artifact;
  return kind === "npm" ? `${group.replace(/^@?/, "@")}/${artifact}` : `${group}/${artifact}`;
}
