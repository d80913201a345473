import { StewardError } from "../../model/errors.ts";
import { isSubstitute, refuseEmpty, refuseMishap } from "../../workspace/mishaps.ts";
import type { Draft, TextFile } from "../draft/draft.ts";

/** A list of requirements or a Gradle script may well be empty. */
const neverEmpty = /(^|\/)(apx\.lock|api\.yaml|go\.mod|package\.json|pom\.xml)$/;

/** Throws where a file that cannot be empty is, or where something else stands in its place. */
export function refuseLost({ file, text }: TextFile): void {
  if (neverEmpty.test(file)) refuseEmpty(file, text);
  if (isSubstitute(text)) refuseMishap(file, text);
}

/**
 * The files that may have pinned something, and now say nothing. They stop no command: an `api.yaml` may have
 * been a schema, and Go takes an empty `go.mod` as a mark to leave its folder out.
 */
export async function lostFiles(draft: Draft): Promise<{ file: string; error: StewardError }[]> {
  return (await draft.manifests(neverEmpty)).flatMap((manifest) => {
    try {
      refuseLost(manifest);
      return [];
    } catch (error) {
      if (error instanceof StewardError) return [{ file: manifest.file, error }];
      throw error;
    }
  });
}
