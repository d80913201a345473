import type { JsonObject } from "../../../model/json.ts";

const underlying = new Map([
  ["decimal", ["bytes", "fixed"]],
  ["big-decimal", ["bytes"]],
  ["uuid", ["string", "fixed"]],
  ["duration", ["fixed"]],
  ["date", ["int"]],
  ["time-millis", ["int"]],
  ["time-micros", ["long"]],
  ...["millis", "micros", "nanos"].flatMap((unit): [string, string[]][] => [
    [`timestamp-${unit}`, ["long"]],
    [`local-timestamp-${unit}`, ["long"]],
  ]),
]);
const fixedSizes = new Map([
  ["uuid", 16],
  ["duration", 12],
]);

/** A node's logical type, or why it is invalid. Readers ignore an invalid one, as they do an unknown one. */
export function logicalTypeOf(node: JsonObject): { logical?: string; fault?: string } {
  const { logicalType: name, type, size } = node;
  const kinds = typeof name === "string" && underlying.get(name);
  if (!kinds) return {};
  if (!kinds.some((kind) => kind === type)) {
    return { fault: `\`${name}\` belongs on the type ${kinds.map((kind) => `\`${kind}\``).join(" or ")}` };
  }
  if (name === "decimal") return decimalOf(node);
  if (type === "fixed" && size !== fixedSizes.get(name)) {
    return { fault: `\`${name}\` needs a \`size\` of ${fixedSizes.get(name)}` };
  }
  return { logical: name };
}

function decimalOf({ type, size, precision, scale = 0 }: JsonObject): { logical?: string; fault?: string } {
  if (!isCount(precision) || precision === 0) return { fault: "`decimal` needs a `precision` of 1 or more" };
  if (!isCount(scale) || scale > precision) {
    return { fault: "`decimal` needs a `scale` from 0 to its `precision`" };
  }
  if (type === "fixed" && isCount(size) && precision > Math.floor((8 * size - 1) * Math.log10(2))) {
    return { fault: `${size} bytes cannot hold a \`decimal\` of ${precision} digits` };
  }
  return { logical: `decimal(${precision},${scale})` };
}

export function isCount(value: unknown): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= 0;
}
