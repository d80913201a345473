import { pythonVersion } from "../../../model/coordinates.ts";
import { StewardError } from "../../../model/errors.ts";
import { groupBy } from "../../../model/memo.ts";
import { createLineCounter } from "../../../workspace/document/parsed.ts";
import type { TextFile } from "../../draft/draft.ts";
import {
  indentAt,
  inFile,
  inserting,
  lineEnd,
  removing,
  replacing,
  type Splice,
} from "../../draft/splice.ts";
import { readToml, type TomlKey, type TomlValue } from "../../draft/toml-text.ts";
import { compareVersions } from "../../versions.ts";
import type { Dependency, Package } from "../ecosystem.ts";
import { lowestIn, movedRange, normalised, readRequirement } from "./requirement.ts";

/** The lists of PEP 508 strings. uv's `override-dependencies` is left alone. */
const listed =
  /^(?:project\.(?:dependencies|optional-dependencies\..+)|dependency-groups\..+|build-system\.requires|tool\.(?:uv\.(?:dev|constraint)-dependencies|pdm\.dev-dependencies\..+|hatch\.envs\..+dependencies|poetry\.extras\..+))\.\d+$/;
/** The tables whose keys are distributions: Poetry's, and Pipfile's. */
const keyed =
  /^(?:tool\.poetry\.(?:(?:group\.[^.]+\.)?dependencies|dev-dependencies)|packages|dev-packages)\./;
const sources = /^tool\.uv\.sources\./;

interface Entry {
  table: string;
  name: string;
  keys: TomlKey[];
  fields: TomlValue[];
}

export function tomlDependencies({ file, text }: TextFile): Dependency[] {
  const values = readToml(file, text);
  const lineAt = createLineCounter(text);
  const uvSources = groupBy(entriesOf(values, sources), ({ name }) => name);
  const sourceOf = (name: string): Entry | undefined => uvSources.get(name)?.[0];
  const renamed = (entry: Entry | undefined, to: Package): Splice[] =>
    entry && entry.name !== to.name ? entry.keys.map((key) => replacing(key, to.name)) : [];

  const items = values.flatMap((item) => {
    const requirement = listed.test(item.path) && item.value && readRequirement(item.value, item.start);
    return requirement ? [{ ...requirement, item, list: item.path.replace(/\d+$/, "") }] : [];
  });
  const ofLists = items.map(({ name, version, override, moved, item, list }): Dependency => {
    const moveTo = (to: Package): Splice[] => {
      const twin = name !== to.name && items.find((other) => other.list === list && other.name === to.name);
      const source = sourceOf(to.name) ? [] : renamed(sourceOf(name), to);
      if (!twin) return [...moved(to), ...source];
      return [
        removing(text, item.entry),
        ...(compareVersions(twin.version, to.version) < 0 ? twin.moved(to) : []),
      ];
    };
    const line = lineAt(item.start);
    return {
      file,
      line,
      name,
      version,
      override: override ?? overrideIn(sourceOf(name)),
      moveTo: ({ to }) => inFile(file, moveTo(to)),
    };
  });

  const entries = entriesOf(values, keyed);
  const ofTables = entries.map((entry): Dependency => {
    const raised = (each: Entry, to: Package): Splice[] =>
      rangesOf(each).map((range) => replacing(range, movedRange(range.value ?? "", to.version)));
    const moveTo = (to: Package): Splice[] => {
      const twin = entries.find(
        (other) => other !== entry && other.table === entry.table && other.name === to.name,
      );
      if (!twin || entry.name === to.name) return [...renamed(entry, to), ...raised(entry, to)];
      const span = {
        start: text.lastIndexOf("\n", entry.keys[0]?.start) + 1,
        end: lineEnd(text, entry.fields.at(-1)?.end ?? 0),
      };
      const isBehind = compareVersions(lowestIn(rangesOf(twin)[0]?.value), to.version) < 0;
      return [removing(text, span), ...(isBehind ? raised(twin, to) : [])];
    };
    return {
      file,
      line: lineAt(entry.keys[0]?.start ?? 0),
      name: entry.name,
      version: lowestIn(rangesOf(entry)[0]?.value),
      override: overrideIn(entry),
      moveTo: ({ to }) => inFile(file, moveTo(to)),
    };
  });
  return [...ofLists, ...ofTables];
}

function entriesOf(values: readonly TomlValue[], tables: RegExp): Entry[] {
  const entries = new Map<string, Entry>();
  for (const value of values) {
    const table = tables.exec(value.path)?.[0];
    const key = table && value.keys[table.split(".").length - 1];
    if (!key) continue;
    const entry = entries.get(table + key.name) ?? {
      table,
      name: normalised(key.name),
      keys: [],
      fields: [],
    };
    entries.set(table + key.name, entry);
    entry.keys.push(key);
    entry.fields.push(value);
  }
  return [...entries.values()];
}

function rangesOf({ keys, fields }: Entry): TomlValue[] {
  return fields.filter(
    (field, index) =>
      field.value !== undefined && (field.keys.at(-1) === keys[index] || field.path.endsWith(".version")),
  );
}

function overrideIn(entry: Entry | undefined): string | undefined {
  const field = entry?.fields.find(({ path }) => /\.(?:path|git|url|file|workspace)$/.test(path));
  return field?.path.endsWith(".workspace") ? "the workspace" : field?.value;
}

export function addToPyproject({ file, text }: TextFile, { name, version }: Package): Splice {
  const values = readToml(file, text);
  const requirement = `"${name}==${pythonVersion(version)}"`;
  const list = values.find(({ path }) => path === "project.dependencies");
  const last = values.findLast(({ path }) => path.startsWith("project.dependencies."))?.entry;
  if (list && !last) return inserting(list.start + 1, requirement);
  if (list && last) {
    const gap = text.slice(list.start, last.start).includes("\n") ? `\n${indentAt(text, last.start)}` : " ";
    return inserting(last.end, `,${gap}${requirement}`);
  }
  const poetry = /^\[tool\.poetry\.dependencies\].*/m.exec(text);
  if (poetry) return inserting(poetry.index + poetry[0].length, `\n${name} = "${pythonVersion(version)}"`);
  const project = /^\[project\].*/m.exec(text);
  if (project) return inserting(project.index + project[0].length, `\ndependencies = [${requirement}]`);
  throw new StewardError("It has no `[project]` table to hold a dependency. Add one.", { file });
}
