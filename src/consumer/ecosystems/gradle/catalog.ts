import { groupBy } from "../../../model/memo.ts";
import { createLineCounter } from "../../../workspace/document/parsed.ts";
import type { TextFile } from "../../draft/draft.ts";
import { indentAt, inFile, inserting, lineEnd, replacing, type Splice } from "../../draft/splice.ts";
import { readToml, type TomlValue } from "../../draft/toml-text.ts";
import { versionIn, withoutV } from "../../versions.ts";
import type { Dependency, Package } from "../ecosystem.ts";

/** The libraries of a version catalog. Their aliases stay, so that the build scripts need no edit. */
export function catalogDependencies(
  { file, text }: TextFile,
  isVersioned: (name: string) => boolean,
): Dependency[] {
  const values = readToml(file, text).filter(({ value }) => value !== undefined);
  const lineAt = createLineCounter(text);
  const entries = groupBy(values, ({ keys }) => `${keys[0]?.name}.${keys[1]?.name}`);
  const under = (table: string, key: string | undefined): TomlValue[] => entries.get(`${table}.${key}`) ?? [];
  const nameOf = (alias: string | undefined): string => {
    const { "": whole, module, group, name } = fieldsOf(under("libraries", alias));
    return (whole ?? module)?.value?.split(":").slice(0, 2).join(":") ?? `${group?.value}:${name?.value}`;
  };
  const aliases = new Set(
    values.flatMap(({ keys }) => (keys[0]?.name === "libraries" ? [keys[1]?.name] : [])),
  );

  return [...aliases].map((alias): Dependency => {
    const own = under("libraries", alias);
    const { "": whole, module, group, name, "version.ref": reference } = fieldsOf(own);
    const isVersion = ({ path }: TomlValue): boolean => !/\.(ref|reject\.\d+|rejectAll)$/.test(path);
    const versions = (
      reference ? under("versions", reference.value) : own.filter(({ keys }) => keys[2]?.name === "version")
    ).filter(isVersion);
    const moved = (to: Package): Splice[] => {
      const [nextGroup = "", nextName = ""] = to.name.split(":");
      const version = withoutV(to.version);
      // A platform from elsewhere gave the version, and may not know the successor.
      const needsVersion =
        !own.some(({ keys }) => keys[2]?.name === "version") && !isVersioned(nameOf(alias));
      if (whole)
        return [
          replacing(whole, whole.value?.split(":")[2] || needsVersion ? `${to.name}:${version}` : to.name),
        ];
      const names = [
        module && replacing(module, to.name),
        group && replacing(group, nextGroup),
        name && replacing(name, nextName),
        needsVersion ? addingVersion(text, module ?? name, version) : undefined,
      ];
      const isShared = values.some(
        ({ path, value, keys }) =>
          path.endsWith(".version.ref") &&
          value === reference?.value &&
          nameOf(keys[1]?.name) !== nameOf(alias),
      );
      const isDotted = reference && text.startsWith("version", reference.entry.start);
      const raised =
        reference && isShared
          ? [replacing(reference.entry, `${isDotted ? "version" : "require"} = "${version}"`)]
          : versions.map((each) => replacing(each, version));
      return [...names.filter((splice) => splice !== undefined), ...raised];
    };
    return {
      file,
      line: lineAt(own[0]?.start ?? 0),
      name: nameOf(alias),
      version: versionIn(whole ? whole.value?.split(":")[2] : versions[0]?.value),
      moveTo: ({ to }) => inFile(file, moved(to)),
    };
  });
}

/** Beside another field of the entry, and in its form: in an inline table, or on a line of its own. */
function addingVersion(text: string, field: TomlValue | undefined, version: string): Splice | undefined {
  const key = field?.keys.at(-1);
  if (!field || !key) return undefined;
  const { start, end } = field.entry;
  const pair = `${text.slice(start, key.start).replace(/["']$/, "")}version = "${version}"`;
  if (field.isInline) return inserting(end, `, ${pair}`);
  return inserting(lineEnd(text, end), `\n${indentAt(text, start)}${pair}`);
}

function fieldsOf(values: readonly TomlValue[]): Record<string, TomlValue | undefined> {
  const pathOf = ({ keys }: TomlValue): string =>
    keys
      .slice(2)
      .map(({ name }) => name)
      .join(".");
  return Object.fromEntries(values.map((value) => [pathOf(value), value]));
}
