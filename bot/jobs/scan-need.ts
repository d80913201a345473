// How much of a scan a repository needs, told without a clone.
import { ecosystems } from "../../src/consumer/ecosystems/registry.ts";
import { pinFileName } from "../../src/consumer/opt-in.ts";
import { isRequestError, type Repository } from "../../src/github/repository.ts";
import { hasOpenUpgrades } from "../../src/github/upgrades/open.ts";
import { settingsFiles } from "../../src/workspace/config/config.ts";

/** `index`: it may use an API, and has not asked for upgrades. */
export type Need = "upgrades" | "index" | "nothing";

export function needOfFiles(files: readonly string[]): Need {
  if (files.some((file) => pinFileName.test(file) || settingsFiles.includes(file))) return "upgrades";
  const mayPin = (file: string): boolean =>
    /(^|\/)apx\.yaml$/.test(file) || ecosystems.some(({ manifests }) => manifests?.test(file));
  return files.some(mayPin) ? "index" : "nothing";
}

/** Two requests at most. */
export async function needOf(repository: Repository, login: string): Promise<Need> {
  const { octokit, owner, repo } = repository;
  try {
    const { data } = await octokit.rest.git.getTree({ owner, repo, tree_sha: "HEAD", recursive: "true" });
    const need = data.truncated ? "upgrades" : needOfFiles(data.tree.map(({ path = "" }) => path));
    // The push that removed its last pin may never have been heard of.
    return need === "upgrades" || (await hasOpenUpgrades(repository, login)) ? "upgrades" : need;
  } catch (error) {
    // It is empty, or gone.
    if (isRequestError(error) && [404, 409].includes(error.status)) return "nothing";
    throw error;
  }
}
