import type { PinReport } from "../../model/ends.ts";
import { promiseWording } from "../../model/lifecycle.ts";
import { pinEndOf, pinName, pinOutcomeOf, pinStateOf } from "../ends.ts";
import { printable, printableLines } from "../plain.ts";
import { labelled, type TextStyle, toneColors } from "./api.ts";

export function pinLines(pin: PinReport, style: TextStyle): string[] {
  const { paint } = style;
  const { tone, text } = pinOutcomeOf(pin);
  const lifecycle = [pin.lifecycle ?? "unknown", ...pinEndOf(pin, printable)].join(", ");
  return [
    `${paint.bold(`Pin ${printable(pinName(pin))}`)} (${pinStateOf(pin, printable)})  ${paint.dim(printable(`${pin.file}:${pin.line}`))}`,
    ...(pin.promise ? [`  Lifecycle: ${lifecycle}`, `  Promise: ${promiseWording[pin.promise]}`] : []),
    `  Result: ${paint[toneColors[tone]](text.toLowerCase())}`,
    ...pin.skipped.flatMap(({ reason }) => labelled("skipped", "yellow", printableLines(reason), style)),
  ];
}
