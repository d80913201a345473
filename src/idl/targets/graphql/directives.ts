import {
  type ConstDirectiveNode,
  type ConstValueNode,
  GraphQLError,
  Kind,
  parse,
  print,
  specifiedDirectives,
} from "graphql";
import type { Element } from "../../model.ts";
import { lifeOf } from "../../descriptions.ts";
import type { Warn } from "../../target.ts";

interface Use {
  location: string;
  node: ConstDirectiveNode;
  isRepeat: boolean;
}

const scalarOf: Partial<Record<Kind, string>> = {
  [Kind.STRING]: "String",
  [Kind.INT]: "Int",
  [Kind.FLOAT]: "Float",
  [Kind.BOOLEAN]: "Boolean",
};
const deprecatable = /^(FIELD_DEFINITION|ARGUMENT_DEFINITION|INPUT_FIELD_DEFINITION|ENUM_VALUE)$/;

/** Prints directives. A schema is valid only if it defines those that it uses, so their uses are kept to define them by. */
export class Directives {
  readonly #uses = new Map<string, Use[]>();
  readonly #warn: Warn;

  constructor(warn: Warn) {
    this.#warn = warn;
  }

  /** With a space before each. `isDemanded` is for an input that a client cannot leave out. */
  on(element: Element, location: string, isDemanded = false): string {
    const reason = lifeOf(element).deprecated;
    const own =
      reason === undefined || !deprecatable.test(location)
        ? []
        : [reason ? `@deprecated(reason: ${JSON.stringify(reason)})` : "@deprecated"];
    const seen = new Set<string>();
    return [...(element.graphql?.directives ?? []), ...own]
      .flatMap((text) => this.#parse(text, element))
      .map((node) => {
        const name = node.name.value;
        const isRepeat = seen.has(name);
        seen.add(name);
        if (!specifiedDirectives.some((directive) => directive.name === name)) {
          this.#uses
            .set(name, this.#uses.get(name) ?? [])
            .get(name)
            ?.push({ location, node, isRepeat });
          return ` ${print(node)}`;
        }
        const isRight =
          name === "deprecated" &&
          deprecatable.test(location) &&
          !isDemanded &&
          (node.arguments ?? []).every(
            (given) => given.name.value === "reason" && given.value.kind === Kind.STRING,
          );
        if (!isRight)
          this.#warn(
            element.at,
            `GraphQL does not allow this \`@${name}\` ${isDemanded ? "on a required input" : "here"}, so it is left out.`,
            "typemux-annotation-unusable",
          );
        return isRight && !isRepeat ? ` ${print(node)}` : "";
      })
      .join("");
  }

  /** `anyScalar` names a scalar that takes every value. */
  definitions(anyScalar: () => string): string[] {
    return [...this.#uses].map(([name, uses]) => {
      const given = uses.flatMap(({ node }) => node.arguments ?? []);
      const parameters = [...new Set(given.map((argument) => argument.name.value))].map((parameter) => {
        const values = given
          .filter((argument) => argument.name.value === parameter)
          .map(({ value }) => value);
        const isAlways = values.length === uses.length && values.every(({ kind }) => kind !== Kind.NULL);
        return `${parameter}: ${typeOf(values, anyScalar)}${isAlways && !values.some(({ kind }) => kind === Kind.LIST) ? "!" : ""}`;
      });
      const locations = [...new Set(uses.map(({ location }) => location))].sort().join(" | ");
      const repeatable = uses.some(({ isRepeat }) => isRepeat) ? " repeatable" : "";
      return `directive @${name}${parameters.length > 0 ? `(${parameters.join(", ")})` : ""}${repeatable} on ${locations}`;
    });
  }

  #parse(text: string, { at }: Element): readonly ConstDirectiveNode[] {
    try {
      const [definition, ...others] = parse(`scalar S ${text}`, { maxTokens: 1000 }).definitions;
      const nodes =
        definition?.kind === Kind.SCALAR_TYPE_DEFINITION && others.length === 0
          ? (definition.directives ?? [])
          : [];
      const isSound = ({ name, arguments: given = [] }: ConstDirectiveNode): boolean => {
        const names = given.map((argument) => argument.name.value);
        return (
          new Set(names).size === names.length &&
          ![name.value, ...names].some((each) => each.startsWith("__"))
        );
      };
      if (nodes.length > 0 && nodes.every(isSound)) return nodes;
    } catch (error) {
      if (!(error instanceof GraphQLError)) throw error;
    }
    this.#warn(
      at,
      `\`${text}\` is not a GraphQL directive, so it is left out.`,
      "typemux-annotation-unusable",
    );
    return [];
  }
}

function typeOf(values: readonly ConstValueNode[], anyScalar: () => string): string {
  if (values.some(({ kind }) => kind === Kind.LIST)) {
    return `[${typeOf(
      values.flatMap((value) => (value.kind === Kind.LIST ? value.values : [value])),
      anyScalar,
    )}]`;
  }
  const [only, ...others] = new Set(
    values.filter(({ kind }) => kind !== Kind.NULL).map(({ kind }) => scalarOf[kind]),
  );
  return only !== undefined && others.length === 0 ? only : anyScalar();
}
