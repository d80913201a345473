import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { Access, withoutCredentials } from "../../catalog/remote/access.ts";
import { Http } from "../../catalog/remote/http.ts";
import { Draft } from "../../consumer/draft/draft.ts";
import { StewardError } from "../../model/errors.ts";
import { CommitTree } from "../../workspace/commit-tree.ts";
import { withGitConfig } from "../../workspace/git-config.ts";
import { Git } from "../../workspace/git.ts";
import type { Network } from "../../workspace/network.ts";

/** Only GitHub's own word makes a repository public. */
export async function isPublicRepository(name: string, network: Network): Promise<boolean> {
  try {
    const http = new Http(network, 1);
    const url = new URL(`${http.access.api.href.replace(/\/$/, "")}/repos/${name}`);
    const { ok, body } = await http.send(url, { authorization: http.access.authorization(url) });
    return ok && (JSON.parse(body.toString()) as { private?: unknown } | null)?.private === false;
  } catch (error) {
    if (error instanceof StewardError || error instanceof SyntaxError) return false;
    throw error;
  }
}

/** Fetches the tip of a repository's default branch for as long as `read` takes. Nothing of it is kept. */
export async function withRepository<Result>(
  name: string,
  network: Network,
  read: (draft: Draft) => Promise<Result>,
): Promise<Result> {
  const access = new Access(network.env);
  const url = `${access.server.origin}/${name}.git`;
  new Http(network).admit(new URL(url));
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), "api-steward-consumer-"));
  const env = withGitConfig(access.gitEnv(url), { "http.followRedirects": "false" });
  const git = new Git(folder, { ...env, GIT_DIR: folder });
  try {
    // Its name may be private, and the log public.
    network.progress("Reading a consumer");
    await git.run(["init", "--quiet", "--bare", "--template="]);
    const flags = ["--quiet", "--depth=1", "--no-tags", "--no-auto-gc"];
    await git.run(["fetch", ...flags, "--", url, "HEAD:refs/heads/tip"]).catch((error: unknown) => {
      if (!(error instanceof StewardError)) throw error;
      const cause = withoutCredentials(error.message.replace(/\s+/g, " ").replace(/\.?\s*$/, "."));
      throw new StewardError(`${cause} ${access.tokenAdvice(url)}`);
    });
    return await read(await Draft.open(await CommitTree.open(git, "refs/heads/tip")));
  } finally {
    await fs.rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
