import { scanProto } from "../../../formats/proto/sources/scan.ts";
import { isLine } from "../../../model/api-id.ts";
import { readCode } from "../../draft/code.ts";
import { escapeRegExp, replacing, spanAt, type Splice } from "../../draft/splice.ts";
import type { Ecosystem, Move } from "../ecosystem.ts";

export const proto: Ecosystem = {
  name: "proto",
  kind: "proto",
  imports: {
    files: /\.proto$/i,
    clue: ({ name }) => `${name}/`,
    rewrite(text, move) {
      const { from, to } = move;
      const { imports } = scanProto(text);
      // With no domain in the id, `users/v1` under any other folder is another API.
      const above = from.name.split("/").length > 2 ? "(?:^|/)" : "(?:^|(?:^|/)proto/)";
      const folder = new RegExp(`(?<=${above})${escapeRegExp(from.name)}(?=/)`);
      const ours = imports.filter(({ name }) => folder.test(name));
      if (ours.length === 0) return [];
      const tail = `${from.name.split("/").slice(-2).join("/")}/`;
      const hasNamesake = imports.some(({ name }) => !folder.test(name) && `/${name}`.includes(`/${tail}`));
      return [
        ...ours.map(({ name, start, end }) =>
          replacing({ start: start + 1, end: end - 1 }, name.replace(folder, to.name)),
        ),
        ...qualifiedNames(readCode(text, "proto").bare, move, hasNamesake),
      ];
    },
  },
};

/** A name may leave out the scopes that the file's own package shares, and a guessed package may lack some. */
function qualifiedNames(bare: string, { from, to }: Move, hasNamesake: boolean): Splice[] {
  const [old = [], next = []] = [from.import?.split("."), to.import?.split(".")];
  const ending = escapeRegExp(old.slice(-2).join("."));
  // Under a package with no line in its name, `ledger.admin.Key` is another API's.
  const member = isLine(old.at(-1) ?? "") ? String.raw`\.[A-Za-z_]` : String.raw`\.(?:[A-Z]|\w+\))`;
  const pattern = new RegExp(
    String.raw`\bpackage\s+[\w.]+|(?<!\w|\w\.)((?:\w+\.)*${ending})(?=${member})`,
    "g",
  );
  return [...bare.matchAll(pattern)].flatMap(({ 1: name, index }) => {
    if (!name) return [];
    const written = name.split(".");
    const left = old.length - written.length;
    let moved: string[] | undefined;
    if (`.${from.import}`.endsWith(`.${name}`)) {
      const isInScope = old.slice(0, left).join() === next.slice(0, left).join();
      moved = isInScope ? next.slice(left) : next;
    } else if (!from.isDeclared && name.endsWith(`.${from.import}`)) {
      moved = [...written.slice(0, -old.length), ...next];
    } else if (!from.isDeclared && !hasNamesake) {
      moved = [...written.slice(0, -2), ...next.slice(-2)];
    }
    return moved ? [replacing(spanAt(index, name), moved.join("."))] : [];
  });
}
