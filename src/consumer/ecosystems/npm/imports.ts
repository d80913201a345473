import { readCode } from "../../draft/code.ts";
import { replacing } from "../../draft/splice.ts";
import type { Imports, Move } from "../ecosystem.ts";

/** What stands before the name of a module. */
const loader =
  /(?:\b(?:from|import|module)|\b(?:import|require|resolve|(?:do|un|doUn)?[mM]ock|(?:require|import)(?:Actual|Mock))\s*(?:<.*>)?\()\s*$/;

export const npmImports: Imports = {
  files: /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)$/,
  rewrite(text, move) {
    const { withoutComments, strings } = readCode(text, "javascript");
    const { name } = move.from;
    return strings
      .filter(({ value }) => value === name || value.startsWith(`${name}/`))
      .filter(({ start }) => loader.test(withoutComments.slice(Math.max(start - 200, 0), start - 1)))
      .map((string) => replacing(string, move.to.name + movedSubpath(string.value.slice(name.length), move)));
  },
};

/** Generated code lies in folders named as the schema's are: `/payments/ledger/v1/ledger_pb`. */
function movedSubpath(subpath: string, { from, to }: Move): string {
  const [old = [], next = []] = [from.id?.split("/"), to.id?.split("/")];
  for (let count = old.length - 1; count > 0 && next.length > 0; count--) {
    const folder = `/${old.slice(-count).join("/")}/`;
    const moved = `/${next.slice(count === old.length - 1 ? 1 : -count).join("/")}/`;
    if (`${subpath}/`.includes(folder)) return `${subpath}/`.replace(folder, moved).slice(0, -1);
  }
  return subpath;
}
