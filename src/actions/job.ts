import { context } from "@actions/github";
import type { Origin } from "../github/clone/remote.ts";
import { connect } from "../github/connect.ts";
import type { Repository } from "../github/repository.ts";
import { StewardError } from "../model/errors.ts";
import { readEvent } from "./event.ts";
import { takeToken } from "./inputs.ts";

/** What the runner tells a step. */
export interface Job extends Origin {
  workspace: string;
  /** Emptied when the job ends. */
  tempFolder: string;
  runUrl: string;
  /** Absent where there is no token. */
  github?: Repository;
}

export function readJob(): Job {
  const token = takeToken();
  const serverUrl = required("GITHUB_SERVER_URL").replace(/\/+$/, "");
  const repositoryName = required("GITHUB_REPOSITORY");
  const repositoryUrl = `${serverUrl}/${repositoryName}`;
  return {
    event: readEvent(),
    workspace: required("GITHUB_WORKSPACE"),
    tempFolder: required("RUNNER_TEMP"),
    serverUrl,
    repositoryName,
    repositoryUrl,
    runUrl: `${repositoryUrl}/actions/runs/${context.runId}`,
    token,
    github:
      token === undefined
        ? undefined
        : { octokit: connect(token, required("GITHUB_API_URL")), ...context.repo },
  };
}

function required(name: string): string {
  const value = process.env[name];
  if (value) return value;
  throw new StewardError(`${name} is not set. Outside GitHub Actions, use the api-steward command.`);
}
