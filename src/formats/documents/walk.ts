// One walk serves OpenAPI, AsyncAPI and JSON Schema: it needs only to tell keywords from names and from data.
import { escapePointer, type JsonObject, type Located } from "../../model/json.ts";

/** How an object's keys are read: as keywords, as names that the author chose, or as names and extensions. */
export type Shape = "keywords" | "names" | "extensible-names";

const nameMaps =
  `properties patternProperties definitions $defs dependentSchemas dependencies schemas parameters
  headers examples requestBodies securitySchemes links callbacks pathItems mediaTypes webhooks x-webhooks content
  encoding variables servers channels operations messages messageTraits operationTraits correlationIds replies
  replyAddresses serverVariables`.split(/\s+/);
const dataKeywords = ["example", "default", "enum", "const", "value", "dataValue", "mapping"];

const keywordShapes = new Map<string, Shape | "data">([
  ...nameMaps.map((key) => [key, "names"] as const),
  ...["paths", "x-ms-paths", "responses"].map((key) => [key, "extensible-names"] as const),
  ...dataKeywords.map((key) => [key, "data"] as const),
]);

function shapeOf(parent: Shape, key: string, value: object): Shape | "data" {
  if (parent === "names") return "keywords";
  const shape = parent === "keywords" ? keywordShapes.get(key) : undefined;
  if (shape === undefined) return key.startsWith("x-") ? "data" : "keywords";
  return key === "examples" && holdsExampleValues(value) ? "data" : shape;
}

/** JSON Schema lists its examples, and Swagger keys them by media type; OpenAPI 3 names Example Objects. */
function holdsExampleValues(examples: object): boolean {
  return Array.isArray(examples) || Object.keys(examples).some((key) => /^[a-z]+\/\S+$/.test(key));
}

/** Whether a walk from the root of a file may have passed over this place as data. */
export function mayLieInData(pointer: string): boolean {
  return pointer.split("/").some((key, index) => {
    return key.startsWith("x-") || dataKeywords.includes(key) || (key === "examples" && index !== 2);
  });
}

/** `locate` is a function because few objects need their pointer, and building one for each is slow. */
type Visitor = (node: JsonObject, shape: Shape, locate: () => Located) => void;

/** Visits every object under `start` that is not example data or an extension, parents first. */
export function walkObjects(start: Located, startShape: Shape, visit: Visitor): void {
  const path: (string | number)[] = [];
  let current: unknown;
  const locate = (): Located => {
    const steps = path.map((key) => `/${escapePointer(`${key}`)}`);
    return { value: current, file: start.file, pointer: start.pointer + steps.join("") };
  };

  function descend(key: string | number, value: object, shape: Shape | "data"): void {
    if (shape === "data") return;
    path.push(key);
    walk(value, shape);
    path.pop();
  }

  function walk(node: object, shape: Shape): void {
    if (Array.isArray(node)) {
      for (let index = 0; index < node.length; index++) {
        const item: unknown = node[index];
        if (typeof item === "object" && item !== null) descend(index, item, "keywords");
      }
      return;
    }
    current = node;
    visit(node as JsonObject, shape, locate);
    for (const key in node) {
      const value = (node as JsonObject)[key];
      if (typeof value === "object" && value !== null) descend(key, value, shapeOf(shape, key, value));
    }
  }

  if (typeof start.value === "object" && start.value !== null) walk(start.value, startShape);
}
