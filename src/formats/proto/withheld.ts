import type { Skipped } from "../../model/change.ts";
import type { Checker, FormatOptions } from "../format.ts";

const reason =
  "`execution.mode` is container, and a repository's image is not run here. The action runs it on `pull_request`.";

/** For where buf may not run: every check that needs it is listed as skipped. */
export function withheldChecker({ forbiddenProtoOptions = [] }: FormatOptions): Checker {
  const skip = (check: Skipped["check"]): Skipped[] => [{ check, reason }];
  return {
    load: async () => undefined,
    lint: async () => ({ findings: [], skipped: skip("lint") }),
    policy: async () => ({ findings: [], skipped: forbiddenProtoOptions.length > 0 ? skip("policy") : [] }),
    diff: async () => ({ changes: [], skipped: skip("breaking") }),
  };
}
