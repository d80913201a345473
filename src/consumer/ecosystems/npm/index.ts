import { treePath } from "../../../workspace/paths.ts";
import type { Draft } from "../../draft/draft.ts";
import { inFile, type Splice } from "../../draft/splice.ts";
import { type Keys, YamlText } from "../../draft/yaml-text.ts";
import { compareVersions, versionIn, withoutV } from "../../versions.ts";
import type { Dependency, Ecosystem, Move, Refresh } from "../ecosystem.ts";
import { foldersAbove } from "../folders.ts";
import { manifestNames } from "../manifests.ts";
import { npmImports } from "./imports.ts";

const sections = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

export const npm: Ecosystem = {
  name: "npm",
  kind: "npm",
  manifests: manifestNames.npm,
  imports: npmImports,

  dependencies({ file, text }) {
    const manifest = new YamlText(file, text);
    const lists: Keys[] = file.endsWith(".json")
      ? sections.map((section) => [section])
      : [["catalog"], ...manifest.keysOf(["catalogs"]).map((name) => ["catalogs", name])];
    return lists.flatMap((list) =>
      manifest.keysOf(list).flatMap((key) => dependenciesAt(manifest, list, String(key))),
    );
  },

  add({ file, text }, { name, version }) {
    return [new YamlText(file, text).add(["dependencies", name], withoutV(version))];
  },

  async refresh(manifest, draft) {
    for (const folder of foldersAbove(manifest)) {
      const found = await refreshIn(folder, draft);
      if (found.length > 0) return found;
    }
    return [];
  },
};

/** An alias depends on the package that it names, and overrides the one whose name it takes. */
function dependenciesAt(manifest: YamlText, list: Keys, key: string): Dependency[] {
  const found = dependency(manifest, list, key);
  if (found.name === key) return [found];
  return [found, { ...found, name: key, version: undefined, override: manifest.get([...list, key]) }];
}

function dependency(manifest: YamlText, list: Keys, key: string): Dependency {
  const keys = [...list, key];
  const written = manifest.get(keys) ?? "";
  const [, aliased, range = ""] = /^npm:(@?[^@]+)@?(.*)$/.exec(written) ?? [undefined, undefined, written];
  const isInCatalog = range.startsWith("catalog:");
  const override = /[:/]|\.tgz$/.test(range) && !isInCatalog ? range : undefined;
  const moved = ({ to }: Move): Splice[] => {
    const next = isInCatalog ? range : movedRange(range, withoutV(to.version));
    if (aliased && aliased !== key) return [manifest.set(keys, `npm:${to.name}${next && `@${next}`}`)];
    if (key === to.name) return [manifest.set(keys, next)];
    const twin = manifest.get([...list, to.name]);
    if (twin === undefined) {
      return [
        manifest.rename(keys, to.name),
        manifest.set(keys, next),
        ...namedElsewhere(manifest, key, to.name),
      ];
    }
    const isBehind = !/[:/]/.test(twin) && compareVersions(versionIn(twin), to.version) < 0;
    const raised = manifest.set([...list, to.name], movedRange(twin, withoutV(to.version)));
    return [manifest.remove(keys), ...(isBehind ? [raised] : [])];
  };
  return {
    file: manifest.file,
    line: manifest.lineOf(keys),
    name: aliased ?? key,
    version: override || isInCatalog ? undefined : versionIn(range),
    override,
    moveTo: (move) => inFile(manifest.file, moved(move)),
  };
}

/** Keeps the operator. A range with no version, such as `*` or `latest`, holds for any package. */
function movedRange(range: string, version: string): string {
  if (!/\d/.test(range)) return range;
  const operator = /^(\^|~|>=|=)?\s*v?\d+\.\d+\.\d[\w.+-]*$|^(\^|~|>=)\d+(?:\.\d+)?$/.exec(range.trim());
  if (operator) return `${operator[1] ?? operator[2] ?? ""}${version}`;
  return `${/^\d+\.\d+(\.[x*])?$/.test(range) ? "~" : "^"}${version}`;
}

function namedElsewhere(manifest: YamlText, name: string, next: string): Splice[] {
  const maps = ["peerDependenciesMeta", "dependenciesMeta"].filter((map) =>
    manifest.keysOf([map]).includes(name),
  );
  const items = ["bundleDependencies", "bundledDependencies"]
    .flatMap((list) => manifest.keysOf([list]).map((index) => [list, index]))
    .filter((keys) => manifest.get(keys) === name);
  return [
    ...maps.map((map) => manifest.rename([map, name], next)),
    ...items.map((keys) => manifest.set(keys, next)),
  ];
}

const npmCommand = "npm install --package-lock-only --ignore-scripts";
const bunCommand = "bun install --lockfile-only --ignore-scripts";
const commands = {
  "package-lock.json": npmCommand,
  "npm-shrinkwrap.json": npmCommand,
  "pnpm-lock.yaml": "pnpm install --lockfile-only --no-frozen-lockfile --ignore-scripts --ignore-pnpmfile",
  "yarn.lock": "yarn install --ignore-scripts",
  "bun.lock": bunCommand,
  "bun.lockb": bunCommand,
};

function refreshIn(folder: string, draft: Draft): Promise<Refresh[]> {
  const present = Object.entries(commands).filter(([name]) => draft.has(treePath(folder, name)));
  return Promise.all(
    present.map(async ([name, usual]) => {
      const lockFile = treePath(folder, name);
      const isYarn = name === "yarn.lock";
      const isBerry = isYarn && /^__metadata:/m.test((await draft.text(lockFile)) ?? "");
      const command = isBerry ? "yarn install --mode=update-lockfile" : usual;
      // Yarn starts whatever `yarnPath` and its plugins name.
      return { lockFile, folder, command: command.split(" "), runsCode: isYarn };
    }),
  );
}
