// A new package owes nothing to the old one's wire format, and generated code goes by name. buf pairs
// fields by number, so the old contract is given the new one's numbers before the two are compared.
import { readCode } from "../draft/code.ts";
import { groupSpan, replacing, type Span, spanAt, type Splice } from "../draft/splice.ts";

/** The numbers of each message's fields and each enum's values, by the type's name within its package. */
export type Numbering = Map<string, Map<string, number>>;

interface Member extends Span {
  name: string;
  number: number;
}

interface Type {
  kind: string;
  members: Member[];
  reserved: Span[];
}

const token =
  /\b(message|enum|oneof)\s+(\w+)\s*\{|\breserved\s[^;={]*;|\boption\s[^;{]*|\[[^\]]*\]|(\w+)\s*=\s*(-?\d+)\b|[{}]/dg;

function typesIn(text: string): Map<string, Type> {
  const types = new Map<string, Type>();
  const scopes: { name: string; type?: Type }[] = [{ name: "" }];
  for (const match of readCode(text, "proto").bare.matchAll(token)) {
    const [whole, kind, typeName, name, number] = match;
    const scope = scopes.at(-1) ?? { name: "" };
    if (kind === "oneof") scopes.push(scope);
    else if (kind) {
      const inner = { name: `${scope.name}.${typeName}`, type: { kind, members: [], reserved: [] } };
      types.set(inner.name, inner.type);
      scopes.push(inner);
    } else if (whole === "{") scopes.push({ name: scope.name });
    else if (whole === "}") scopes.pop();
    else if (name) scope.type?.members.push({ name, number: Number(number), ...groupSpan(match, 4) });
    else if (whole.startsWith("reserved")) scope.type?.reserved.push(spanAt(match.index, whole));
  }
  return types;
}

export function numberingOf(texts: readonly string[]): Numbering {
  const types = texts.flatMap((text) => [...typesIn(text)]);
  return new Map(
    types.map(([name, { members }]) => [name, new Map(members.map((each) => [each.name, each.number]))]),
  );
}

/** A member that is gone keeps its number only where a newcomer has it, which reads as a rename. */
export function renumbered(text: string, numbering: Numbering): Splice[] {
  return [...typesIn(text)].flatMap(([typeName, { kind, members, reserved }]) => {
    const next = numbering.get(typeName);
    if (!next) return [];
    const numbers = [members.map(({ number }) => number), [...next.values()]];
    // Aliases share a number, and an enum must start at zero.
    if (numbers.some((list) => new Set(list).size < list.length)) return [];
    const wanted = ({ name, number }: Member): number | undefined =>
      kind === "enum" && (number === 0 || next.get(name) === 0)
        ? number === 0
          ? 0
          : undefined
        : next.get(name);
    const taken = new Set(members.map(wanted));
    let spare = Math.max(0, ...numbers.flat());
    const moved = members.map((member) =>
      replacing(member, String(wanted(member) ?? (taken.has(member.number) ? ++spare : member.number))),
    );
    return [...moved, ...reserved.map((span) => replacing(span, ""))];
  });
}
