import { readCode } from "../../draft/code.ts";
import { escapeRegExp, replacing, spanAt } from "../../draft/splice.ts";
import type { Imports } from "../ecosystem.ts";

/** Imports and qualified names. A file's own `package` line is its own affair. */
export const jvmImports: Imports = {
  files: /\.(?:java|kt|kts|groovy|scala)$/,
  rewrite(text, { from, to }) {
    // A contract may declare `com.acme`, under which other people's packages lie too.
    const member = from.isDeclared && !/\.v\d\w*$/.test(from.import ?? "") ? "\\s*\\.\\s*[A-Z*]" : "\\s*\\.";
    const name = new RegExp(
      `(?<![\\w.$]|\\bpackage\\s+)${escapeRegExp(from.import ?? "")}(?=${member})`,
      "g",
    );
    const found = [...readCode(text, "jvm").bare.matchAll(name)];
    return found.map(({ 0: written, index }) => replacing(spanAt(index, written), to.import ?? written));
  },
};
