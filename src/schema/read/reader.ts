import { isObject, type Located } from "../../model/json.ts";
import { remember } from "../../model/memo.ts";
import {
  all,
  anyOf,
  anything,
  type Constraint,
  ofKinds,
  Schema,
  schemaOf,
  type Side,
} from "../constraints.ts";
import { Kind } from "../values.ts";
import { readApplicators } from "./applicators.ts";
import { readArray, readObject } from "./containers.ts";
import {
  isNullable,
  referenceKeywords,
  schemaKeywords,
  schemaMapKeywords,
  valueKeywords,
} from "./dialects.ts";
import type { SchemaDocument, Written } from "./document.ts";
import { readScalars } from "./scalars.ts";
import type { Site } from "./site.ts";
import { readUnevaluated } from "./unevaluated.ts";

const bearsOnContract = (keyword: string): boolean =>
  valueKeywords.has(keyword) || schemaKeywords.has(keyword) || schemaMapKeywords.has(keyword);

/** Turns written schemas into the normal form: each once, and only when its constraints are asked for. */
export class Reader {
  readonly document: SchemaDocument;
  readonly #side: Side;
  readonly #schemas = new Map<string, Map<unknown, Schema>>();

  constructor(document: SchemaDocument, side: Side) {
    this.document = document;
    this.#side = side;
  }

  root(at: Located | undefined): Schema {
    return at ? this.#read(this.document.enter(at), []) : anything;
  }

  /** `hidden` comes from the schemas around this one that describe the same object. */
  #read(start: Written, hidden: readonly string[]): Schema {
    const written = this.#skipReferences(start);
    const { at } = written;
    const own = hidden.length > 0 ? this.document.hiddenProperties(written) : [];
    const inherited = [...new Set(hidden)].filter((name) => !own.includes(name)).sort();
    const context = inherited.length > 0 ? JSON.stringify([written.dialect, inherited]) : written.dialect;
    const known = remember(this.#schemas, context, () => new Map<unknown, Schema>());
    const make = (): Schema =>
      new Schema(() => this.#constraints(written, inherited), { at, side: this.#side, context });
    return isObject(at.value) ? remember(known, at.value, make) : make();
  }

  /** A reference that adds nothing is its target, so that every use of a component shares one schema. */
  #skipReferences(start: Written): Written {
    const seen = new Set<unknown>();
    let current = start;
    while (isObject(current.at.value) && "$ref" in current.at.value && !seen.has(current.at.value)) {
      seen.add(current.at.value);
      const addsSomething = this.document.isBareReference(current)
        ? isNullable(current.at.value, current.dialect)
        : Object.keys(current.at.value).some(bearsOnContract);
      if (addsSomething) break;
      current = this.document.follow(current, "$ref") ?? current;
    }
    return current;
  }

  #constraints(written: Written, inherited: readonly string[]): Constraint[] {
    const { at, dialect } = written;
    const raw = at.value;
    if (!isObject(raw))
      return raw === false ? [{ ...ofKinds(0), origin: { owner: at, keyword: "type" } }] : [];
    const hidden = [...inherited, ...this.document.hiddenProperties(written)];
    const site: Site = {
      at,
      raw,
      source: this.document.source,
      hidden,
      nullable: isNullable(raw, dialect),
      origin: (keyword) => ({ owner: at, keyword }),
      partsOf: (part) => this.document.parts(this.document.enter(part, dialect)).map((each) => each.at),
      member: (part) => (part ? this.#read(this.document.enter(part, dialect), []) : anything),
      inPlace: (part) => (part ? this.#read(this.document.enter(part, dialect), hidden) : anything),
    };
    const references = referenceKeywords.flatMap((keyword): Constraint[] => {
      if (typeof raw[keyword] !== "string") return [];
      const target = this.document.follow(written, keyword);
      const reason = `the reference \`${raw[keyword]}\` leads nowhere`;
      return [
        target ? all(this.#read(target, hidden)) : { is: "unknown", reason, origin: site.origin(keyword) },
      ];
    });
    const claim: Constraint = { is: "note", topic: "nullable", value: true, origin: site.origin("nullable") };
    if (this.document.isBareReference(written)) return site.nullable ? [...references, claim] : references;
    const applicators = [...references, ...readApplicators(site)];
    const own = [...readScalars(site), ...readArray(site), ...readObject(site)];
    if (site.nullable && Array.isArray(raw.enum) && !raw.enum.includes(null)) own.push(claim);
    const unevaluated = readUnevaluated(site, [...own, ...applicators]);
    if (!site.nullable || applicators.length === 0) return [...own, ...applicators, ...unevaluated];
    // `nullable` beside `allOf` is how OpenAPI 3.0 users make a reference nullable.
    const origin = site.origin("nullable");
    const orNull = anyOf([schemaOf(...applicators), schemaOf({ ...ofKinds(Kind.null), origin })]);
    return [...own, { ...orNull, origin }, ...unevaluated];
  }
}
