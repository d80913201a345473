import type { JobKind } from "./kind.ts";
import { mergeGroupJob } from "./merge-group.ts";
import { pullRequestJob } from "./pull-request.ts";
import { redeliverJob } from "./redeliver.ts";
import { rerunJob } from "./rerun.ts";
import { scanFollowersJob, scanInstallationJob, scanJob } from "./scan.ts";
import { scanRepositoryJob } from "./scan-repository.ts";

export const jobKinds: readonly JobKind<unknown>[] = [
  pullRequestJob,
  mergeGroupJob,
  rerunJob,
  redeliverJob,
  scanJob,
  scanInstallationJob,
  scanFollowersJob,
  scanRepositoryJob,
];
