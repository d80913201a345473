import type { Direction, Impact, Rule } from "../model/change.ts";

interface KindOfChange {
  /** The impact where the client sends the value, and where it receives it. */
  impacts: [sends: Impact, receives: Impact];
  /** Whether, where it is safe, it offers something new to a client that sends, or to any. */
  offers?: "senders" | "all";
  what: string;
  example: string;
  /** For where it is not safe. */
  cure: string;
}

const narrows = { impacts: ["breaking", "safe"] } satisfies Partial<KindOfChange>;
const widens = { impacts: ["safe", "breaking"], offers: "senders" } satisfies Partial<KindOfChange>;
const shifts = { impacts: ["breaking", "breaking"] } satisfies Partial<KindOfChange>;

/** Each kind is a rule in each direction. */
const kinds = {
  "type-narrowed": {
    ...narrows,
    what: "A value can no longer be of a type that it could be, such as null",
    example: "`type: [string, null]` becomes `type: string`.",
    cure: "Keep accepting the old type.",
  },
  "type-widened": {
    ...widens,
    what: "A value can now be of a further type, such as null",
    example: "`type: integer` becomes `type: number`.",
    cure: "Keep the old type, and put the other values in a new property.",
  },
  "type-changed": {
    ...shifts,
    what: "A value has another type",
    example: "`type: integer` becomes `type: string`.",
    cure: "Add a property of the new type, and deprecate the old one.",
  },
  "constraint-tightened": {
    ...narrows,
    what: "A bound, pattern, format or condition rules out values that were valid",
    example: "`maxLength: 100` becomes `maxLength: 50`.",
    cure: "Restore the old constraint.",
  },
  "constraint-relaxed": {
    ...widens,
    what: "A bound, pattern, format or condition allows values that were not valid",
    example: "`format: int32` becomes `format: int64`.",
    cure: "Keep the old constraint, and put the other values in a new property.",
  },
  "constraint-changed": {
    ...shifts,
    what: "A constraint rules out some values that were valid and allows some that were not",
    example: "`format: date` becomes `format: date-time`.",
    cure: "Add a property with the new constraint, and deprecate the old one.",
  },
  "enum-value-added": {
    impacts: ["safe", "dangerous"],
    offers: "senders",
    what: "An enum has a new value",
    example: "`enum: [open, paid]` gains `void`.",
    cure: "Make sure that clients cope with values that they do not know.",
  },
  "enum-value-removed": {
    ...narrows,
    what: "An enum has lost a value",
    example: "`enum: [open, paid, void]` loses `void`.",
    cure: "Keep accepting the value, and describe it as deprecated.",
  },
  "extensible-enum-value-added": {
    impacts: ["safe", "safe"],
    offers: "all",
    what: "A list of values that clients were told may grow has a new one",
    example: "`x-extensible-enum: [open, paid]` gains `void`.",
    cure: "",
  },
  "property-added": {
    impacts: ["safe", "safe"],
    offers: "all",
    what: "An object has a new property",
    example: "`properties` gains `note`.",
    cure: "",
  },
  "property-removed": {
    impacts: ["dangerous", "dangerous"],
    what: "A property is no longer declared, though no valid value becomes invalid",
    example: "`properties` loses the optional `note`.",
    cure: "Mark the property `deprecated`, and remove it when nobody uses it.",
  },
  "required-property-removed": {
    impacts: ["dangerous", "breaking"],
    what: "A property that was required is no longer declared",
    example: "`properties` and `required` both lose `id`.",
    cure: "Keep the property, and mark it `deprecated`.",
  },
  "property-became-required": {
    ...narrows,
    what: "A property that was optional, or did not exist, is required",
    example: "`required: [amount]` becomes `required: [amount, currency]`.",
    cure: "Leave the property optional, and choose a value where it is missing.",
  },
  "property-became-optional": {
    ...widens,
    what: "A property that was required is optional",
    example: "`required: [id, status]` becomes `required: [id]`.",
    cure: "Keep the property required, and always give it a value.",
  },
  "closed-object-property-added": {
    impacts: ["safe", "breaking"],
    offers: "all",
    what: "An object that allowed no other properties has a new one",
    example: "`properties` gains `note` beside `additionalProperties: false`.",
    cure: "Leave objects open where they may grow. If no client enforces this one, lower the rule's impact.",
  },
  "closed-object-property-removed": {
    impacts: ["breaking", "dangerous"],
    what: "A property is no longer declared, and its object allows no others",
    example: "`properties` loses `note` beside `additionalProperties: false`.",
    cure: "Keep the property, and mark it `deprecated`.",
  },
  "variant-added": {
    ...widens,
    what: "A union has a new alternative",
    example: "`oneOf: [Card, Transfer]` gains `Wallet`.",
    cure: "Return the new alternative only to clients that ask for it.",
  },
  "variant-removed": {
    ...narrows,
    what: "A union has lost an alternative",
    example: "`oneOf: [Card, Transfer]` loses `Transfer`.",
    cure: "Keep the alternative, and mark it `deprecated`.",
  },
  "default-added": {
    impacts: ["safe", "safe"],
    what: "A value that had no stated default has one",
    example: "`limit` gains `default: 20`.",
    cure: "",
  },
  "default-changed": {
    impacts: ["dangerous", "dangerous"],
    what: "A default is different or gone, so leaving the value out may mean something else",
    example: "`default: 20` becomes `default: 50`.",
    cure: "Keep the old default, or tell those who rely on it.",
  },
  "value-deprecated": {
    impacts: ["safe", "safe"],
    offers: "all",
    what: "A property or another value is marked as deprecated",
    example: "`note` gains `deprecated: true`.",
    cure: "",
  },
  "change-undecided": {
    impacts: ["dangerous", "dangerous"],
    what: "A schema changed, and neither a value that breaks nor a proof that there is none was found",
    example: "`pattern: ^[a-z]+$` becomes `pattern: ^[a-z][a-z]*$`.",
    cure: "Read the reason in the message, and judge the change yourself.",
  },
} satisfies Record<string, KindOfChange>;

export type ChangeKind = keyof typeof kinds;

/** These count as `Usage.removedProperty` says, wherever they would be dangerous. */
export const isRemoval = (kind: ChangeKind): boolean => kind.endsWith("property-removed");

export function judge(kind: ChangeKind, sends: boolean): { impact: Impact; addition: boolean } {
  const { impacts, offers }: KindOfChange = kinds[kind];
  const impact = impacts[sends ? 0 : 1];
  return { impact, addition: impact === "safe" && (offers === "all" || (offers === "senders" && sends)) };
}

const consequences: Record<Direction, Record<Impact, string>> = {
  request: {
    breaking: "requests that were valid are rejected",
    dangerous: "clients may not get what they expect",
    safe: "requests that were valid still are",
  },
  response: {
    breaking: "clients can receive what they were told that they would not",
    dangerous: "clients may not get what they expect",
    safe: "clients still receive what they were promised",
  },
  data: {
    breaking: "documents that were valid no longer are, or lose their meaning",
    dangerous: "documents may not be read as they were",
    safe: "documents that were valid still are",
  },
};

export const schemaRules: readonly Rule[] = (["request", "response", "data"] as const).flatMap((direction) =>
  (Object.keys(kinds) as ChangeKind[]).map((kind): Rule => {
    const { what, example, cure } = kinds[kind];
    // Data is compared strictly unless the settings say otherwise.
    const level =
      direction === "data" && isRemoval(kind) ? "breaking" : judge(kind, direction !== "response").impact;
    return {
      id: `${direction}-${kind}`,
      level,
      purpose: `${what}: ${consequences[direction][level]}.`,
      example,
      cure: level === "safe" ? "Nothing needs to be done." : cure,
    };
  }),
);
