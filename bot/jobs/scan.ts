// Which repositories to look at for upgrades: all of them daily, and those whose installation or catalog changes.
import * as z from "zod";
import { bystandersOf } from "./bystanders.ts";
import { defineJob, type JobKind } from "./kind.ts";
import { placeOf } from "./place.ts";
import { needOfFiles } from "./scan-need.ts";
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
    const catalogChanged = async (installation: number, account?: string): Promise<void> => {
      await enqueue(scanInstallationJob, { installation });
      if (account) await enqueue(scanFollowersJob, { account });
    };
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
        await catalogChanged(place.installation, place.owner);
      const need = needOfFiles(files);
      if (need !== "nothing")
        await enqueue(scanRepositoryJob, need === "index" ? { place, pushedAt: "" } : { place });
    });
    // Every app gets these, with no subscription.
    probot.on(
      ["installation.created", "installation.unsuspend", "installation_repositories"],
      ({ payload }) => enqueue(scanInstallationJob, { installation: payload.installation.id }),
    );
    // A catalog's image is pushed some time after its commit.
    probot.on(
      "registry_package.published",
      async ({ payload: { installation, registry_package: image } }) => {
        if (installation && /[-/]catalog$/.test(image.name))
          await catalogChanged(installation.id, image.owner?.login);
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
      // Told apart here and not in the job, which also stands in for any push that comes while it waits.
      for (const job of jobs) {
        if (bystandersOf(app).get(job.place.id) === job.pushedAt) await index?.put(job.place);
        else await enqueue(scanRepositoryJob, job);
      }
      return { repositories: live.length };
    }),
});

/** The repositories of other installations that read an account's catalog. */
export const scanFollowersJob: JobKind<{ account: string }> = defineJob({
  name: "scan-followers",
  data: z.object({ account: z.string() }),
  key: ({ account }) => account,
  async run({ account }, { followers, enqueue }) {
    const places = (await followers?.of(account)) ?? [];
    for (const place of places) await enqueue(scanRepositoryJob, { place, pushedAt: "" });
    return { repositories: places.length };
  },
});
