import { prose } from "../report/markdown/escape.ts";
import { toneIcons } from "../report/markdown/overview.ts";

export const failureTitle = "The APIs could not be checked";

/** What stands in a report's place when there is none, so that an earlier pass does not. */
export function renderFailure(message: string): string {
  return `### ${toneIcons.error} ${failureTitle}\n\n${prose(message, 4000)}\n\n<sub>api-steward</sub>\n`;
}
