import type { FindingFact } from "../../model/change.ts";
import { stringifyJson } from "../../model/json.ts";
import { Codec } from "./codec.ts";
import {
  type AvroType,
  below,
  branchName,
  describeType,
  type Field,
  isPrimitive,
  messageTypes,
  type NamedType,
  positionOf,
  shortName,
  type Spot,
} from "./model.ts";
import type { AvroFile } from "./read/file.ts";
import type { LoadedApi } from "./read/load.ts";
import { logicalTypeOf } from "./read/logical.ts";
import { isDefinition } from "./read/outline.ts";
import type { Supply } from "./read/suppliers.ts";
import { lintRules } from "./rules.ts";

type Report = (rule: keyof typeof lintRules, place: string, at: Spot, message: string) => void;

const namePattern = /^[A-Za-z_]\w*$/;
const nameAdvice = "Use letters, digits and `_`, and start with no digit.";

export function lintApi({ files }: LoadedApi): FindingFact[] {
  const findings: FindingFact[] = [];
  const report: Report = (rule, place, at, message) =>
    findings.push({ rule, severity: lintRules[rule].level, message, place, ...positionOf(at) });
  for (const { file, supplies } of files.values()) {
    for (const type of file.definitions.values()) lintDefinition(type, report);
    for (const { request } of file.messages) lintDefinition(request, report, false);
    for (const { type, at } of file.tops) lintUnions(type, "schema", at, report);
    lintNodes(file, report);
    lintReferences(file, supplies, report);
  }
  const isExplained = findings.some(({ severity }) => severity === "error");
  const codec = new Codec();
  for (const { file } of [...files.values()].reverse()) lintWithAvsc(file, codec, isExplained, report);
  return findings;
}

function lintDefinition(type: NamedType, report: Report, hasOwnName = true): void {
  const { name, at } = type;
  if (
    hasOwnName &&
    (!name.split(".").every((part) => namePattern.test(part)) || isPrimitive(shortName(name)))
  ) {
    const key = namePattern.test(shortName(name)) && !isPrimitive(shortName(name)) ? "namespace" : "name";
    report("avro-name-invalid", name, below(at, key), `The ${key} of \`${name}\` is invalid. ${nameAdvice}`);
  }
  const seen = new Set<string>();
  const lintMember = (what: string, member: string, spot: Spot): void => {
    const [place, subject] = [`${name}.${member}`, `The ${what} \`${member}\` of \`${shortName(name)}\``];
    if (!namePattern.test(member)) {
      report("avro-name-invalid", place, spot, `${subject} has an invalid name. ${nameAdvice}`);
    }
    if (seen.has(member)) report("avro-duplicate", place, spot, `${subject} appears twice. Remove one.`);
    seen.add(member);
  };
  if (type.kind === "enum") {
    type.symbols.forEach((symbol, index) => lintMember("symbol", symbol, below(at, "symbols", index)));
    if (type.default !== undefined && !seen.has(type.default)) {
      const message = `The default \`${type.default}\` is no symbol of \`${shortName(name)}\`. Name one of them.`;
      report("avro-default-invalid", name, below(at, "default"), message);
    }
  }
  for (const field of type.kind === "record" ? type.fields : []) {
    lintMember("field", field.name, field.at);
    lintUnions(field.type, `${name}.${field.name}`, below(field.at, "type"), report);
  }
}

function lintUnions(type: AvroType, place: string, at: Spot, report: Report): void {
  if ("items" in type) lintUnions(type.items, place, at, report);
  if (type.kind !== "union") return;
  const seen = new Set<string>();
  for (const branch of type.branches) {
    const name = branchName(branch);
    const message = `The union of \`${place}\` has \`${name}\` twice. Remove one.`;
    if (seen.has(name)) report("avro-duplicate", `${place} ${name}`, at, message);
    seen.add(name);
    lintUnions(branch, place, at, report);
  }
}

function lintNodes({ nodes }: AvroFile, report: Report): void {
  for (const { node, at, owner, field } of nodes) {
    const place = field ? `${owner}.${field.name}` : owner;
    const fault = field
      ? node.logicalType !== undefined &&
        typeof node.type === "string" &&
        "it is on the field, not on its type"
      : logicalTypeOf(node).fault;
    if (fault) {
      const message = `Readers ignore this logical type: ${fault}.`;
      report("avro-logical-type-ignored", `${place} ${fault}`, below(at, "logicalType"), message);
    }
    if (field && ![undefined, "ascending", "descending", "ignore"].some((order) => order === node.order)) {
      const message = `The \`order\` of \`${place}\` must be ascending, descending or ignore.`;
      report("avro-schema-invalid", `${place} order`, below(at, "order"), message);
    }
    if (!field && isDefinition(node) && node.type === "enum" && typeof (node.default ?? "") !== "string") {
      report(
        "avro-default-invalid",
        place,
        below(at, "default"),
        "An enum's default must be one of its symbols.",
      );
    }
  }
}

function lintReferences(file: AvroFile, supplies: readonly Supply[], report: Report): void {
  for (const { meanings, follows, at } of file.references) {
    const own = meanings.find((name) => file.definitions.has(name));
    if (own !== undefined && !follows && !file.isProtocol) {
      const message = `\`${own}\` is used before it is defined. Move its definition to its first use.`;
      report("avro-type-used-early", own, at, message);
    }
  }
  for (const { name, file: supplier, rival } of supplies) {
    const use = rival && file.references.find(({ meanings }) => meanings.includes(name));
    if (!use) continue;
    const message = `\`${name}\` is defined in both \`${supplier}\` and \`${rival}\`. The first is used.`;
    report("avro-type-ambiguous", name, use.at, message);
  }
}

/** avsc stops at its first fault and gives no position, so it speaks only where our own rules are silent. */
function lintWithAvsc(file: AvroFile, codec: Codec, isExplained: boolean, report: Report): void {
  const attempt = (at: Spot, job: () => void): void => {
    try {
      job();
    } catch (error) {
      const reason = error instanceof Error ? error.message.slice(0, 200) : String(error);
      if (!isExplained) report("avro-schema-invalid", reason, at, `avsc rejects the schema: ${reason}.`);
      isExplained = true;
    }
  };
  // Inner types first: they give the nearer line, and keep each build shallow.
  for (const type of file.completed) attempt(type.at, () => codec.build(type));
  for (const { type, at } of file.tops) attempt(at, () => codec.build(type));
  for (const message of file.messages) {
    const types = messageTypes(message).filter((type) => type !== message.errors);
    attempt(message.at, () => types.forEach((type) => codec.build(type)));
  }
  for (const { field, owner } of file.nodes) {
    if (field?.default !== undefined) attempt(field.at, () => lintDefault(field, owner, codec, report));
  }
}

function lintDefault(
  { name, type, default: value, at }: Field,
  owner: string,
  codec: Codec,
  report: Report,
): void {
  if (codec.acceptsDefault(type, value)) return;
  const [place, spot] = [`${owner}.${name}`, below(at, "default")];
  const subject = `The default \`${stringifyJson(value).slice(0, 60)}\` of \`${shortName(owner)}.${name}\``;
  const branch = type.kind === "union" && type.branches.find((other) => codec.acceptsDefault(other, value));
  if (branch) {
    const message = `${subject} does not fit the first branch of its union, which only Avro 1.12 and later allow. Put \`${describeType(branch)}\` first.`;
    report("avro-default-not-first-branch", place, spot, message);
  } else {
    const message = `${subject} is no \`${describeType(type)}\`. Correct the default or the type.`;
    report("avro-default-invalid", place, spot, message);
  }
}
