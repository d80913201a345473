import { debug, info } from "@actions/core";
import type { FilePlan } from "../../catalog/file.ts";
import { publishCatalog } from "../../catalog/publish.ts";
import { createNetwork } from "../../host/node-network.ts";
import type { Step } from "./step.ts";

export async function publish({ job, host }: Step, { file, text }: FilePlan): Promise<void> {
  // `upstream-token` is for reading other repositories: the package is written with `token`.
  const network = createNetwork({ ...host.env, API_STEWARD_UPSTREAM_TOKEN: job.token }, { progress: debug });
  const { image, digest, outcome } = await publishCatalog({ file, text }, network);
  info(`${outcome === "published" ? "Published" : "Already published:"} ${image} (${digest}).`);
}
