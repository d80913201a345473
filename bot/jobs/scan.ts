// Which repositories to look at for upgrades: all of them daily, and an installation's when its catalog changes.
import * as z from "zod";
import { pinFileName } from "../../src/consumer/opt-in.ts";
import { settingsFiles } from "../../src/workspace/config/config.ts";
import { defineJob, type JobKind } from "./kind.ts";
import { placeOf } from "./place.ts";
import { scanRepositoryJob } from "./scan-repository.ts";

/** Ours, and an API Repository's index. */
const catalogFile = /(^|\/)(catalog\.(ya?ml|json)|api-repository\/index\.json)$/;

export const scanJob: JobKind<object> = defineJob<object>({
  name: "scan",
  data: z.object({}),
  key: () => "all",
  everyMs: 24 * 60 * 60_000,
  async run(_, { app, enqueue }) {
    const octokit = await app.probot.auth();
    const all = await octokit.paginate(octokit.rest.apps.listInstallations, { per_page: 100 });
    const active = all.filter(({ suspended_at: since }) => !since);
    for (const { id } of active) await enqueue(scanInstallationJob, { installation: id });
    return { installations: active.length };
  },
});

export const scanInstallationJob: JobKind<{ installation: number }> = defineJob({
  name: "scan-installation",
  data: z.object({ installation: z.int() }),
  key: ({ installation }) => String(installation),
  listen(probot, { enqueue }) {
    probot.on("push", async ({ payload }) => {
      const { ref, repository, commits, forced } = payload;
      if (ref !== `refs/heads/${repository.default_branch}` || !repository.owner) return;
      const place = placeOf({ ...payload, repository: { ...repository, owner: repository.owner } });
      const files = commits.flatMap(({ added = [], modified = [], removed = [] }) => [
        ...added,
        ...modified,
        ...removed,
      ]);
      if (forced || files.some((file) => catalogFile.test(file)))
        await enqueue(scanInstallationJob, { installation: place.installation });
      if (files.some((file) => pinFileName.test(file) || settingsFiles.includes(file)))
        await enqueue(scanRepositoryJob, { place });
    });
    // A catalog's image is pushed some time after its commit.
    probot.on(
      "registry_package.published",
      async ({ payload: { installation, registry_package: image } }) => {
        if (installation && /[-/]catalog$/.test(image.name))
          await enqueue(scanInstallationJob, { installation: installation.id });
      },
    );
  },
  run: ({ installation }, { app, enqueue, index }) =>
    app.within({ installation, owner: "", repo: "" }, async ({ octokit }) => {
      const all = await octokit.paginate(octokit.rest.apps.listReposAccessibleToInstallation, {
        per_page: 100,
      });
      const live = all.filter(({ archived, disabled }) => !archived && !disabled);
      const jobs = live.map((repository) => ({
        place: placeOf({ installation: { id: installation }, repository }),
        pushedAt: repository.pushed_at ?? "",
      }));
      await index?.list(
        installation,
        jobs.map(({ place }) => place),
      );
      for (const job of jobs) await enqueue(scanRepositoryJob, job);
      return { repositories: live.length };
    }),
});
