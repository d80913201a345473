import { escapePointer, type JsonObject } from "../../model/json.ts";
import { refuseBulk } from "./bulk.ts";
import { throwJsonFault } from "./json-fault.ts";
import { countKeys, createJsonLocator, skipValue } from "./json-text.ts";
import { maxDepth, type Parsed } from "./parsed.ts";

/** `JSON.parse` does the work; one walk over its result then finds what it passed over in silence. */
export function parseJson(text: string): Parsed {
  refuseBulk(text, "json");
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throwJsonFault(text);
  }
  const { keys, rounded } = survey(text, value);
  if (keys !== countKeys(text)) throwJsonFault(text);

  const locate = createJsonLocator(text);
  for (const { container, key, pointer } of rounded) {
    const start = locate(pointer).valueOffset;
    const digits = text.slice(start, skipValue(text, start));
    if (/^-?\d+$/.test(digits)) container[key] = BigInt(digits);
  }
  return { value, text, offsetOf: (pointer) => locate(pointer).offset };
}

interface Survey {
  keys: number;
  /** The numbers that are too large to have been read exactly. */
  rounded: { container: JsonObject; key: string | number; pointer: string }[];
}

function survey(text: string, root: unknown): Survey {
  const found: Survey = { keys: 0, rounded: [] };
  const path: (string | number)[] = [];

  function visitMember(container: object, key: string | number, value: unknown, depth: number): void {
    if (depth >= maxDepth) throwJsonFault(text);
    if (typeof value === "object") {
      path[depth] = key;
      if (value !== null) visit(value, depth + 1);
    } else if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
      const pointer = [...path.slice(0, depth), key].map((step) => `/${escapePointer(`${step}`)}`).join("");
      found.rounded.push({ container: container as JsonObject, key, pointer });
    }
  }

  function visit(container: object, depth: number): void {
    if (Array.isArray(container)) {
      for (let index = 0; index < container.length; index++) {
        visitMember(container, index, container[index], depth);
      }
      return;
    }
    for (const key in container) {
      found.keys++;
      visitMember(container, key, (container as JsonObject)[key], depth);
    }
  }

  if (typeof root === "object" && root !== null) visit(root, 0);
  return found;
}
