import { isDocumentPath, joinAddress, scanIdentity, splitReference, withoutFileScheme } from "./address.ts";

/** A reference to another document, by the addresses that it may mean: the file's path first, then its `$id`. */
export type Link = readonly [byPath: string, byIdentity: string];

// Both stop at the fragment, so the many references within a file do not match at all.
const quotedTarget = String.raw`"([^"#\n]+)|'([^'#\n]+)`;
// Only inside braces does a comma or a brace end a plain value: `users_{id}.yaml` is one where it ends the line.
const restOfFileName = String.raw`[^\n#:]{0,300}\.\w+(?=[ \t]*(?:[#\n]|$))`;
const plainTarget = String.raw`([^\s"'#{[>|](?:${restOfFileName}|(?:[^\s#,}]| +(?=[^\s#,}]))*))`;
const target = String.raw`\s*(?:[>|][-+]?\s+)?(?:&\S+\s+)?(?:${quotedTarget}|${plainTarget})`;
const reference = new RegExp(String.raw`\$(?:ref|dynamicRef)["']?[ \t]*:${target}`, "g");
const mappingValue = new RegExp(String.raw`:(?=[\s"'])${target}`, "g");
const mapping = /mapping["']?[ \t]*:(?:\s*\{[^}]*|.{0,200}\n( +).*(?:\n+(?:\1| *#).*)*)/g;

/** The other documents that a text refers to. It errs towards too many: a comment or an example counts. */
export function scanLinks(text: string, path: string): Link[] {
  const targets = new Set(targetsIn(text, reference));
  for (const [block] of text.matchAll(mapping)) {
    const values = targetsIn(block.slice(block.indexOf(":") + 1), mappingValue);
    for (const value of values.filter(isDocumentPath)) targets.add(value);
  }
  const base = (targets.size > 0 && scanIdentity(text, path)) || path;
  return [...targets].map((written) => [
    joinAddress(path, withoutFileScheme(written)),
    joinAddress(base, written),
  ]);
}

function targetsIn(text: string, pattern: RegExp): string[] {
  const targets = Array.from(text.matchAll(pattern), ([, double, single, plain]) => {
    return splitReference(double === undefined ? (single ?? plain ?? "") : unescape(double))[0];
  });
  // Under a property named `$ref` stands its schema, as in `type: string`.
  return targets.filter((written) => written !== "" && !/:( |$)/.test(written));
}

function unescape(quoted: string): string {
  try {
    return JSON.parse(`"${quoted}"`) as string;
  } catch {
    return quoted;
  }
}
