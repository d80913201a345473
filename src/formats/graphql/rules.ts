import { type Catalogue, type Rule, rulesOf } from "../../model/change.ts";

export const changeRules = {
  "graphql-type-added": {
    level: "safe",
    purpose: "A type is new, and no new field of an old type leads to it.",
    example: "`type Mutation` is added.",
    cure: "Nothing: release it as a minor version.",
  },
  "graphql-type-removed": {
    level: "breaking",
    purpose: "A type is gone or hidden, so fragments and variables that name it fail.",
    example: "`type Dog implements Pet` is removed.",
    cure: "Keep the type until the next line.",
  },
  "graphql-type-renamed": {
    level: "breaking",
    purpose: "A type has a new name, so fragments and variables that name it fail, and `__typename` changes.",
    example: "`Query` becomes `RootQuery`.",
    cure: "Keep the old name.",
  },
  "graphql-type-kind-changed": {
    level: "breaking",
    purpose: "A name now stands for another kind of type.",
    example: "`enum Status` becomes `scalar Status`.",
    cure: "Give the new type a new name.",
  },
  "graphql-root-changed": {
    level: "breaking",
    purpose: "A type is no longer the root of an operation. A new root is safe.",
    example: "`mutation: Mutation` is dropped from `schema { … }`.",
    cure: "Keep the type as the root.",
  },
  "graphql-field-added": {
    level: "safe",
    purpose: "An object type or an interface has a new field.",
    example: "`User.email` is added.",
    cure: "Nothing: release it as a minor version.",
  },
  "graphql-field-removed": {
    level: "breaking",
    purpose: "A field is gone or hidden, so every operation that selects it fails.",
    example: "`User.name` is removed, or marked `@inaccessible`.",
    cure: "Mark it `@deprecated`, and remove it in the next line.",
  },
  "graphql-field-type-changed": {
    level: "breaking",
    purpose: "A field returns another type, or can now be null. One that stops being null is safe.",
    example: "`name: String!` becomes `name: String`.",
    cure: "Add a field with the new type, and deprecate the old one.",
  },
  "graphql-optional-input-added": {
    level: "safe",
    purpose: "An argument or an input field is new, and clients may leave it out.",
    example: "`users(first: Int! = 20)` gains `first`.",
    cure: "Nothing: release it as a minor version.",
  },
  "graphql-required-input-added": {
    level: "breaking",
    purpose: "An argument or an input field is new, and old clients do not send it.",
    example: "`users(org: ID!)` gains `org`.",
    cure: "Make it nullable, or give it a default.",
  },
  "graphql-input-removed": {
    level: "breaking",
    purpose: "An argument or an input field is gone or hidden, so operations that send it fail.",
    example: "`users(role:)` is removed.",
    cure: "Mark it `@deprecated`, and remove it in the next line.",
  },
  "graphql-input-type-changed": {
    level: "breaking",
    purpose:
      "An argument or an input field takes another type, or no longer takes null. One that starts to take null is safe.",
    example: "`id: ID` becomes `id: ID!`.",
    cure: "Add an input with the new type, and deprecate the old one.",
  },
  "graphql-input-became-required": {
    level: "breaking",
    purpose: "A non-null argument or input field lost its default, so operations that leave it out fail.",
    example: "`first: Int! = 20` becomes `first: Int!`.",
    cure: "Keep the default.",
  },
  "graphql-default-changed": {
    level: "dangerous",
    purpose:
      "An argument or an input field has another default, so clients that leave it out get other results.",
    example: "`first: Int = 20` becomes `first: Int = 10`.",
    cure: "Keep the default, or tell clients to send the value.",
  },
  "graphql-one-of-changed": {
    level: "breaking",
    purpose: "An input type became `@oneOf`, so it takes exactly one field. The reverse is safe.",
    example: "`input UserBy` gains `@oneOf`.",
    cure: "Add a new input type for it.",
  },
  "graphql-enum-value-added": {
    level: "dangerous",
    purpose: "An enum has a value that clients may not handle. It is safe where clients only send the enum.",
    example: "`Status` gains `ARCHIVED`.",
    cure: "Make sure that clients cope with values that they do not know.",
  },
  "graphql-enum-value-removed": {
    level: "breaking",
    purpose: "An enum value is gone or hidden, so operations and generated code that name it fail.",
    example: "`Status.DRAFT` is removed.",
    cure: "Mark it `@deprecated`, and remove it in the next line.",
  },
  "graphql-union-member-added": {
    level: "dangerous",
    purpose: "A union can return a type that clients may not handle.",
    example: "`SearchResult` gains `Team`.",
    cure: "Make sure that clients cope with types that they do not know.",
  },
  "graphql-union-member-removed": {
    level: "breaking",
    purpose: "A type left a union, so fragments on it there are refused.",
    example: "`SearchResult` loses `Team`.",
    cure: "Keep the member, even if it is never returned.",
  },
  "graphql-implementation-added": {
    level: "dangerous",
    purpose: "An old type now implements an old interface, and can turn up where clients do not expect it.",
    example: "`Team` now implements `Actor`.",
    cure: "Make sure that clients cope with types that they do not know.",
  },
  "graphql-implementation-removed": {
    level: "breaking",
    purpose: "A type no longer implements an interface, so fragments that join the two are refused.",
    example: "`Team` no longer implements `Node`.",
    cure: "Keep the interface on the type.",
  },
  "graphql-scalar-specification-changed": {
    level: "dangerous",
    purpose: "A scalar's `@specifiedBy` changed, so its values may have another form.",
    example: "`Date` points to another RFC.",
    cure: "Add a new scalar for the new form.",
  },
  "graphql-deprecation-changed": {
    level: "safe",
    purpose: "Something is deprecated or restored, or the reason changed.",
    example: "`User.name` gains `@deprecated`.",
    cure: "Nothing: release it as a minor version.",
  },
  "graphql-directive-added": {
    level: "safe",
    purpose: "Operations can use a new directive.",
    example: "`directive @cached on QUERY` is added.",
    cure: "Nothing: release it as a minor version.",
  },
  "graphql-directive-removed": {
    level: "breaking",
    purpose: "A directive that operations could use is gone.",
    example: "`directive @cached on QUERY` is removed.",
    cure: "Keep the definition, even if it does nothing.",
  },
  "graphql-directive-locations-changed": {
    level: "breaking",
    purpose: "Operations can use a directive in fewer places, or only once. More places are safe.",
    example: "`on FIELD | QUERY` becomes `on FIELD`.",
    cure: "Keep the locations, and `repeatable`.",
  },
  "graphql-directive-use-changed": {
    level: "safe",
    purpose: "The schema's own markup changed, which only its server can interpret.",
    example: "A field gains `@cacheControl(maxAge: 60)`.",
    cure: "Nothing. If your directives restrict clients, raise this rule under `rules`.",
  },
  "graphql-key-added": {
    level: "safe",
    purpose: "A federated entity can be found by a new key.",
    example: '`User` gains `@key(fields: "email")`.',
    cure: "Nothing: release it as a minor version.",
  },
  "graphql-key-removed": {
    level: "breaking",
    purpose: "A federated entity lost a key by which other subgraphs refer to it.",
    example: '`@key(fields: "id")` becomes `@key(fields: "uuid")`.',
    cure: "Add the new key beside the old one, until no subgraph uses the old.",
  },
  "graphql-federation-changed": {
    level: "dangerous",
    purpose: "A directive changed that decides which subgraph resolves a field, or who may read it.",
    example: "A field loses `@shareable`, or gains `@authenticated`.",
    cure: "Compose the supergraph, and check who uses the field.",
  },
} as const satisfies Catalogue;

export const lintRules = {
  "graphql-invalid": {
    level: "error",
    purpose: "The schema breaks GraphQL's specification, so servers refuse it.",
    example: "A type lacks a field of its interface.",
    cure: "Correct what the message names.",
  },
  "graphql-invalid-key": {
    level: "error",
    purpose: "A `@key` does not select fields of its type, so the supergraph cannot be composed.",
    example: '`@key(fields: "uuid")` on a type with no `uuid`.',
    cure: "Name fields that the type has.",
  },
  "graphql-unknown-directive": {
    level: "warning",
    purpose: "A directive is used and not defined, which only works where the server supplies it.",
    example: "`@depracated`.",
    cure: "Correct its name, or define it.",
  },
  "graphql-no-query-type": {
    level: "warning",
    purpose: "The schema has no query type, so it can only be a part of another.",
    example: "A file holds nothing but `type User`.",
    cure: "Define `Query`, or list the file under `ignore`.",
  },
  "graphql-naming": {
    level: "warning",
    purpose: "A name departs from the usual convention, which the rest of the schema keeps.",
    example: "`created_at` among camelCase fields.",
    cure: "Rename it before it is released.",
  },
  "graphql-deprecation-reason": {
    level: "warning",
    purpose: "A deprecation does not tell clients what to use instead.",
    example: "`name: String @deprecated`.",
    cure: "Add a `reason`.",
  },
} as const satisfies Catalogue;

export type ChangeRuleId = keyof typeof changeRules;

export const graphqlRules: Rule[] = rulesOf(changeRules, lintRules);
