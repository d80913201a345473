// What a release asks of GitHub beside its pages, for the command line and the action alike.
import type { OutsideAcceptance } from "../check/request.ts";
import { StewardError } from "../model/errors.ts";
import type { Upstream } from "../release/submit/submit.ts";
import { connect } from "./connect.ts";
import { ensurePullRequest } from "./ensure-pull-request.ts";
import { grantOf } from "./grant.ts";
import { pullRequestsWith } from "./pull-requests.ts";
import { cureFor } from "./rate-limit.ts";
import { isRequestError, type Repository } from "./repository.ts";

/** `name` is `owner/name`. Undefined where there is no token for the server. */
export function repositoryNamed(access: Upstream["access"], name: string): Repository | undefined {
  const token = access.secretFor(access.api);
  const [owner = "", repo = ""] = name.split("/");
  return token ? { octokit: connect(token, access.api.href.replace(/\/$/, "")), owner, repo } : undefined;
}

export function upstreamOf(access: Upstream["access"]): Upstream {
  if (!access.secretFor(access.api)) return { access };
  return {
    access,
    propose: (name, wanted) =>
      explained(
        ensurePullRequest(repositoryNamed(access, name) as Repository, wanted),
        `Opening a pull request in ${name} takes the permission \`pull-requests: write\` there.`,
      ),
  };
}

/** What the label or `/api-steward accept` accepted, where a commit came by a merged pull request. */
export function acceptedWhenMerged(repository: Repository, commit: string): Promise<OutsideAcceptance[]> {
  const lookUp = async (): Promise<OutsideAcceptance[]> => {
    const merged = (await pullRequestsWith(repository, commit)).filter(
      ({ mergedAs }) => mergedAs !== undefined,
    );
    const pull = merged.find(({ hasAcceptLabel }) => hasAcceptLabel) ?? merged[0];
    const grant = pull && (await grantOf(repository, pull));
    return grant ? grant.acceptances() : [];
  };
  return explained(lookUp(), "It takes the permission `pull-requests: read`.");
}

function explained<Result>(request: Promise<Result>, cure: string): Promise<Result> {
  return request.catch((error: unknown) => {
    throw isRequestError(error)
      ? new StewardError(`GitHub answered: ${error.message}. ${cureFor(error, cure)}`)
      : error;
  });
}
