import { isRequestError, type Octokit } from "./repository.ts";

/** The author of whatever is written with a workflow's own token. */
export const workflowLogin = "github-actions[bot]";

/** The login that a client writes as. */
export async function loginOf(octokit: Octokit): Promise<string> {
  try {
    return (await octokit.rest.users.getAuthenticated()).data.login;
  } catch (error) {
    if (!isRequestError(error) || error.status !== 403) throw error;
  }
  // An app's token is no user's, but GraphQL names its bot.
  const { viewer } = await octokit.graphql<{ viewer: { login: string } }>("query { viewer { login } }");
  return viewer.login.endsWith("[bot]") ? viewer.login : `${viewer.login}[bot]`;
}

/** The address on the commits that we make as `login`. */
export function emailOf(login: string): string {
  return `${login === workflowLogin ? "41898282+" : ""}${login}@users.noreply.github.com`;
}

/** The environment in which git makes a commit as `login`. */
export function identityEnv(login: string): Record<string, string> {
  const email = emailOf(login);
  return {
    GIT_AUTHOR_NAME: login,
    GIT_AUTHOR_EMAIL: email,
    GIT_COMMITTER_NAME: login,
    GIT_COMMITTER_EMAIL: email,
  };
}
