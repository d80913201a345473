import type { LinkTo } from "../report/markdown/details.ts";

/** Links to a report's lines, on whichever sides are commits. */
export function lineLinks(repositoryUrl: string, commits: { old?: string; new?: string }): LinkTo {
  return (file, line, side) => {
    const commit = commits[side];
    if (commit === undefined) return undefined;
    const path = file.split("/").map(encodeURIComponent).join("/");
    return `${repositoryUrl}/blob/${commit}/${path}${line > 0 ? `#L${line}` : ""}`;
  };
}
