import { partsOfId } from "../../../model/coordinates.ts";
import { fileNameOf } from "../../../workspace/paths.ts";
import { readCode } from "../../draft/code.ts";
import { escapeRegExp, inserting, replacing, type Span, type Splice } from "../../draft/splice.ts";
import type { Imports, Move } from "../ecosystem.ts";

interface Import extends Span {
  path: string;
  alias?: string;
}

export function readImports(text: string): { imports: Import[]; bare: string } {
  const { bare, strings } = readCode(text, "go");
  // Imports come before every other declaration, and no other string does.
  const end = /^[ \t]*(?:func|type|var|const)\b|$(?![^])/m.exec(bare)?.index ?? 0;
  const imports = strings
    .filter(({ start }) => start < end)
    .map(({ value, start, end }): Import => {
      const before = /([\p{L}\w]+|\.)[ \t]*$/u.exec(bare.slice(Math.max(start - 200, 0), start - 1))?.[1];
      return { start, end, path: value, alias: before === "import" ? undefined : before };
    });
  return { imports, bare: bare.slice(end) };
}

export function isUnder(path: string, root: string | undefined): boolean {
  return path === root || path.startsWith(`${root}/`);
}

/** A module's later major versions lie under its path, and are other modules. */
export function moduleHolds(module: string, path: string): boolean {
  return isUnder(path, module) && !/^\/v(?:[2-9]|\d\d+)(\/|$)/.test(path.slice(module.length));
}

export const goImports: Imports = {
  files: /\.go$/,
  rewrite(text, move, warn) {
    const { imports, bare } = readImports(text);
    return imports
      .filter(({ path }) => moduleHolds(move.from.import ?? "", path))
      .flatMap((entry): Splice[] => {
        const moved = replacing(entry, movedPath(entry.path, move));
        if (entry.alias) return [moved];
        const name = localName(entry, imports, bare, move);
        if (!name) warn(`The name under which \`${entry.path}\` is used could not be told. Check its uses.`);
        return name ? [inserting(entry.start - 1, `${name} `), moved] : [moved];
      });
  },
};

/** Generators name a sub-package after its parent: `ledgerv1connect`. */
function movedPath(path: string, { from, to }: Move): string {
  const rest = path.slice(from.import?.length);
  if (!from.id || !to.id) return to.import + rest;
  const [old, next] = [partsOfId(from.id), partsOfId(to.id)];
  const parent = new RegExp(`^/(\\w*?)(${escapeRegExp(squeezed(old.name))})?${old.line}(?=[a-z]+(/|$))`);
  const renamed = (_: string, start: string, name?: string): string =>
    `/${start}${name ? squeezed(next.name) : ""}${next.line}`;
  return to.import + rest.replace(parent, renamed);
}

function squeezed(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, "");
}

/** A package's name is in its own source, which is not at hand, so it is told from how this file uses it. */
function localName(entry: Import, imports: Import[], bare: string, { from }: Move): string | undefined {
  const others = imports.filter((other) => other !== entry);
  const used = new Set([...bare.matchAll(/(?<![\w.])([a-z]\w*)\.[A-Z]/g)].map(([, name = ""]) => name));
  const free = [...used].filter((name) => !others.some(({ alias }) => alias === name));
  const unclaimed = free.filter(
    (name) => !others.some(({ alias, path }) => !alias && fileNameOf(path) === name),
  );
  const last = fileNameOf(entry.path);
  if (entry.path !== from.import || !from.id)
    return [last, squeezed(last)].find((name) => free.includes(name));

  const { domain = "", name, line } = partsOfId(from.id);
  const [stem, whole] = [squeezed(name), squeezed(domain + name)];
  const isOurs = (pattern: string) => (each: string) => new RegExp(`^(?:${pattern})$`).test(squeezed(each));
  const isVariable = (each: string): boolean =>
    new RegExp(`(?<![\\w.])${each}(?:(?:, *\\w+)* *:=| +[*[\\w])`).test(bare);
  const packageLike = (pattern: string): string | undefined =>
    unclaimed.filter(isOurs(pattern)).find((each) => !isVariable(each));
  return (
    unclaimed.find(isOurs(`(?:${stem}|${whole})(?:${line}(?:pb)?|pb${line})`)) ??
    packageLike(line) ??
    packageLike(`(?:${stem}|${whole})?(?:pb|api|proto)`) ??
    unclaimed.find(isOurs(stem)) ??
    free.find(isOurs(line))
  );
}
