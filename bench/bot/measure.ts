// Vitest runs this for bench/suites/bot.js, since the stand-in for GitHub lives and dies with a test.
import fs from "node:fs";
import path from "node:path";
import { test } from "vitest";
import { botEnv, spawnBot } from "../../test/bot/support/bot.ts";
import { Folder } from "../../test/support/repo.ts";
import { prepareLoad, runLoad } from "../../test/toolchains/bot/load.ts";

const save = (name: string, figures: object) =>
  fs.writeFileSync(path.join(process.env.FIGURES_FOLDER ?? "", `${name}.json`), JSON.stringify(figures));

test("peer", async () => {
  const [load, home] = [await prepareLoad(), new Folder()];
  const start = () =>
    spawnBot(botEnv(load.github, home), home.dir, [path.join(import.meta.dirname, "bare-probot.js")]);
  save("peer", { latencies: await load.send([(await start()).url, (await start()).url]) });
});

test.each(["calm", "faults"])("%s", async (name) => {
  const { latencies, seconds, calls } = await runLoad(await prepareLoad(), { withFaults: name === "faults" });
  save(name, { latencies, seconds, calls });
});
