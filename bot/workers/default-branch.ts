import { type Consumer, openConsumer } from "../../src/consumer/consumer.ts";
import { Checkout } from "../../src/github/clone/checkout.ts";
import { openBase } from "../../src/github/upgrades/base.ts";
import type { UpgradeJob } from "../../src/github/upgrades/job.ts";
import { createHost } from "../../src/host/node-host.ts";
import type { Place } from "../jobs/place.ts";
import { type Upstream, upstreamNetwork } from "./upstream.ts";

export interface BranchInput {
  place: Place;
  token: string;
  serverUrl: string;
  apiUrl: string;
  upstream: Upstream;
}

interface DefaultBranch {
  checkout: Checkout;
  base: UpgradeJob["base"];
  consumer: Consumer;
  /** The addresses that the consumer has requested so far. */
  asked: string[];
}

/** Fetches a repository's default branch, and reads its files of pins. */
export async function openDefaultBranch(input: BranchInput, folder: string): Promise<DefaultBranch> {
  const { place, token, serverUrl } = input;
  const { owner, repo } = place;
  const origin = { token, serverUrl, repositoryName: `${owner}/${repo}`, repositoryUrl: place.cloneUrl };
  const checkout = await Checkout.cached(folder, "", { ...origin, event: { kind: "other", commit: "" } });
  const { base, tree } = await openBase(checkout);
  // Git tells the server only of the commits that a ref reaches, and would fetch every file again.
  await checkout.git.run(["update-ref", "refs/cache/base", base.commit]);

  const host = { ...createHost({ env: checkout.env }), runsRepositoryCode: false };
  const [network, asked] = [upstreamNetwork(input), [] as string[]];
  const fetch: typeof network.fetch = (url, init) => {
    asked.push(`${url.origin}${url.pathname}`);
    return network.fetch(url, init);
  };
  return {
    checkout,
    base,
    asked,
    consumer: await openConsumer({ tree, owner }, host, { ...network, fetch }),
  };
}
