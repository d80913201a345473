import type { Lines } from "../../lines.ts";
import { docFor, nameFor } from "../../lookup.ts";
import type { EnumType } from "../../model.ts";
import { identifier, Names, snakeCase } from "../../names.ts";
import { described } from "../../descriptions.ts";
import type { Warn } from "../../target.ts";
import { numbersOf } from "./numbers.ts";
import { bracketed, optionsOf } from "./options.ts";
import type { Package } from "./package.ts";

/** proto3 wants a zero first, and a value's name must be unique in the whole package. */
export function printEnumBody(out: Lines, type: EnumType, home: Package, warn: Warn): void {
  const prefix = `${snakeCase(home.nameOf(type)).toUpperCase()}_`;
  const bare = (name: string): string => name.replaceAll("_", "").toLowerCase();
  // protoc compares an enum's values without the enum's name, their case and their underscores.
  const siblings = new Names([], (name) =>
    bare(name).replace(bare(prefix), (match, at: number) => (at === 0 ? "" : match)),
  );
  const claim = (wish: string): string => {
    let name = home.scope.has(wish) || /^(option|reserved)$/.test(wish) ? prefix + wish : wish;
    for (let count = 2; home.scope.has(name) || siblings.has(name); count++)
      name = `${prefix}${wish}_${count}`;
    return home.scope.claim(siblings.claim(name));
  };

  const [first] = type.values;
  const hasZero = type.values.some(({ number }) => number === 0);
  const isZeroByName =
    !hasZero &&
    first?.number === undefined &&
    [`${prefix}UNSPECIFIED`, "UNSPECIFIED"].includes(first?.name ?? "");
  const numbers = numbersOf(
    type.values.map((value) => (isZeroByName && value === first ? { number: 0 } : value)),
  );
  const values = type.values.map((value, index) => {
    const wish = identifier(nameFor(value, "proto"));
    const name = claim(wish);
    if (name !== wish)
      warn(
        value.at,
        "Protobuf's enums share one scope, in which this value's name is taken, so it gets its enum's name as a prefix.",
        "typemux-name-clash",
      );
    return { value, name, number: numbers[index] };
  });

  if (new Set(numbers).size < numbers.length) out.add("  option allow_alias = true;", type.at);
  if (!numbers.includes(0)) out.add(`  ${claim(`${prefix}UNSPECIFIED`)} = 0;`, type.at);
  for (const { value, name, number } of values.sort(
    (a, b) => Number(a.number !== 0) - Number(b.number !== 0),
  )) {
    out.comment("  //", described(docFor(value, "proto"), value), value.at);
    out.add(`  ${name} = ${number}${bracketed(optionsOf(value, "value", warn))};`, value.at);
  }
}
