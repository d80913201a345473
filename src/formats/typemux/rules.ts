import type { Rule } from "../../model/change.ts";

/** Its other changes have the rules of the protocols that it generates. */
export const rules: readonly Rule[] = [
  {
    id: "typemux-renumbered",
    level: "breaking",
    purpose: "Fields or enum values have other protobuf numbers, so old messages are misread.",
    example: "A field put in the middle of a type that has no numbers",
    cure: "Add at the end, or give each member its old number with `= N`.",
  },
  {
    id: "typemux-route-conflict",
    level: "error",
    purpose: "Two methods have one HTTP method and path, so only the first can be reached.",
    example: "`GET /users/{id}` and `GET /users/{name}`",
    cure: "Give one of them another `@http.path`.",
  },
  {
    id: "typemux-path-variable-unbound",
    level: "warning",
    purpose: "A path's variable names no field of the input, so its value reaches nothing.",
    example: "`/users/{id}`, where the input has only `userId`",
    cure: "Name the variable after the field.",
  },
  {
    id: "typemux-name-clash",
    level: "warning",
    purpose: "A name is taken in a target, so the one generated for it depends on the order of the schema.",
    example: "`User` in two namespaces, or `ACTIVE` in two enums of one",
    cure: "Choose the name with `@graphql.name`, `@proto.name` or `@openapi.name`.",
  },
  {
    id: "typemux-annotation-unusable",
    level: "warning",
    purpose: "An option, directive or constraint would make the output invalid, so it is left out.",
    example: "`age: int32 @validate(minLength=1)`",
    cure: "Correct it, or delete it.",
  },
  {
    id: "typemux-field-unnumbered",
    level: "warning",
    purpose: "A field has no number in a type whose other fields do, so its protobuf number can shift.",
    example: "`id: string = 1`, then `name: string`",
    cure: "Give it the number that it has in the generated protobuf.",
  },
];
