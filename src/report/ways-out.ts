import { acceptLabel, type ApiReport, type Change, type Finding, type Report } from "../model/report.ts";
import { firstOf } from "../model/words.ts";
import { isChange } from "./entries.ts";
import { printable, printableJson, shorten } from "./plain.ts";
import type { Show } from "./wording.ts";

/** What the author of a failed change can do, short of undoing it. */
export interface WaysOut {
  intro: string;
  /** Leads to the `accept` entries. */
  accept: string;
  acceptable: (Change | Finding)[];
  /** The label and a new line, which serve changes but not findings. */
  others: string[];
}

export function isAcceptable(source: Change | Finding): boolean {
  return source.blocked && (isChange(source) || source.acceptable === true);
}

export function acceptEntry({ fingerprint }: Change | Finding): string {
  const name = /^fp-[\w-]+$/.test(fingerprint) ? fingerprint : printableJson(fingerprint);
  return `- { fingerprint: ${name}, reason: "…" }`;
}

/** Lines of YAML for the settings file. A comment on each entry tells it from the others. */
export function acceptYaml(acceptable: readonly (Change | Finding)[]): string[] {
  const comment = (source: Change | Finding): string =>
    printable(shorten(source.message, 70)).replace(/[\ufeff\ufffe\uffff]/g, "");
  return ["accept:", ...acceptable.map((source) => `  ${acceptEntry(source)} # ${comment(source)}`)];
}

function newLineWay(apis: readonly ApiReport[], show: Show): string {
  if (apis.every((api) => api.state === "deleted")) {
    return "Keep the API for now: deprecate it in favour of a new API line, and delete it after its sunset date.";
  }
  const named = apis.flatMap(({ id, newLine }) => (newLine === undefined ? [] : [{ id, newLine }]));
  const lines = firstOf(named, 3, ({ id, newLine }) => `${show(newLine)} beside ${show(id)}`);
  return `Leave the current line as it was, and make the change on a new API line${lines ? `: ${lines}` : ""}.`;
}

export function waysOutOf(report: Report, show: Show, takesCommands = false): WaysOut | undefined {
  if (report.command === "diff") return undefined;
  const sources = [
    ...report.findings,
    ...report.apis.flatMap((api) => [...api.changes, ...api.findings]),
  ].filter(isAcceptable);
  const acceptable = [...new Map(sources.map((source) => [source.fingerprint, source])).values()];
  if (report.ok || acceptable.length === 0) return undefined;
  const accept = `Accept it: add this to ${show(report.settingsFile)} (or to the list already there), and fill in your reason.`;
  const broken = report.apis.filter((api) => api.changes.some((change) => change.blocked));
  if (broken.length === 0) return { intro: "If this is deliberate", accept, acceptable, others: [] };
  const command = `Comment ${show("/api-steward accept <reason>")}, which accepts the breaks shown here and no later ones. It takes write access.`;
  return {
    intro: `If this is deliberate, there are ${takesCommands ? "four" : "three"} ways out`,
    accept,
    acceptable,
    others: [
      ...(takesCommands ? [command] : []),
      `Label the pull request ${show(acceptLabel)}, which accepts every break in it.`,
      newLineWay(broken, show),
    ],
  };
}
