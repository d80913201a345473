import type { Lifecycle } from "../../src/model/lifecycle.ts";
import { applyRelease } from "../../src/release/apply.ts";
import type { ReleaseRequest } from "../../src/release/plan.ts";
import { planRelease } from "../../src/release/prepare.ts";
import { planPromotion } from "../../src/release/promote.ts";
import type { ReleaseResult } from "../../src/release/result.ts";
import { Git } from "../../src/workspace/git.ts";
import type { Host } from "../../src/workspace/host.ts";
import { type Files, Repo, testEnv } from "../support/repo.ts";
import { testHost } from "../support/run.ts";

export const id = "jsonschema/shop/order/v1";
export const file = `${id}/order.json`;

/** A JSON Schema, the cheapest format to check. One more name is an addition, one less or a lower limit a break. */
export function order(names = ["a", "b"], maxLength = 100, description = "An order.") {
  const properties = Object.fromEntries(names.map((name) => [name, { type: "string", maxLength }]));
  return { $schema: "https://json-schema.org/draft/2020-12/schema", description, type: "object", properties };
}

export function released(files: Files = {}, version = "v1.0.0") {
  return new Repo({ [file]: order(), ...files }).tag(`${id}/${version}`, "Release");
}

export function prepare(repo: Repo, request: Partial<ReleaseRequest> = {}, host: Partial<Host> = {}) {
  const makePlan = () => planRelease({ cwd: repo.dir, ...request }, testHost(host));
  return applyRelease(makePlan, { git: new Git(repo.dir, testEnv) }, request.dryRun);
}

export function promote(repo: Repo, lifecycle: Lifecycle, request: Partial<ReleaseRequest> = {}) {
  const makePlan = () => planPromotion({ cwd: repo.dir, targets: [id], lifecycle, ...request }, testHost());
  return applyRelease(makePlan, { git: new Git(repo.dir, testEnv) }, request.dryRun);
}

/** Each API as its new tag, or as its status and the reason. */
export async function outcome(result: ReleaseResult | Promise<ReleaseResult>) {
  return (await result).apis
    .map((api) => ("reason" in api ? `${api.status}: ${api.reason}` : "tag" in api ? api.tag : api.status))
    .join("\n");
}

export function messageOf(repo: Repo, tag: string) {
  return repo.git("tag", "--list", "--format=%(contents)", tag);
}
