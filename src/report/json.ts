import type { Report } from "../model/report.ts";
import { printableJson } from "./plain.ts";

export function renderJson(report: Report): string {
  return `${printableJson(report, 2)}\n`;
}
