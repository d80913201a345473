import { execFile } from "node:child_process";
import fs from "node:fs/promises";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { Refresh } from "../../consumer/ecosystems/ecosystem.ts";
import type { Checkout } from "../../github/clone/checkout.ts";
import { withIndex } from "../../workspace/scratch-index.ts";
import type { UpgradeJob } from "../../github/upgrades/job.ts";
import type { StaleLock } from "../../github/upgrades/state.ts";
import type { Host } from "../../workspace/host.ts";
import { folderOf } from "../../workspace/paths.ts";
import { printText } from "../results.ts";
import { gainsLogin, managerEnv, withoutSecrets } from "./secrets.ts";

const timeLimitMinutes = 10;
/** A pull request has room for the words of only so many. */
const mostExplained = 5;
const leak =
  "It wrote an address with a login into the file, which was therefore not committed. Give the registry's " +
  "credentials in another way, such as .netrc.";

/** Works in a copy of the files with no `.git`, where checkout may have left a token. */
export function lockRefresher(
  checkout: Checkout,
  tokens: readonly string[],
  mayRunCode: boolean,
): UpgradeJob["refreshLocks"] {
  return async (tree, { refresh, edits }) => {
    if (refresh.length === 0) return { tree, staleLocks: [] };
    return withIndex(checkout, tree, async (git, root) => {
      await git.run(["checkout-index", "--all", "--index"]);
      const staleLocks: StaleLock[] = [];
      for (const each of refresh) {
        const { lockFile, runsCode } = each;
        if (runsCode && !mayRunCode) {
          staleLocks.push({ lockFile });
          continue;
        }
        const read = (): Promise<string> => fs.readFile(path.join(root, lockFile), "utf8").catch(() => "");
        const before = await read();
        const failure =
          (await failureOf(each, root, managerEnv(process.env, tokens))) ??
          (gainsLogin(before, await read()) ? leak : undefined);
        if (failure !== undefined) {
          staleLocks.push({ lockFile, failure: staleLocks.length < mostExplained ? failure : "" });
          continue;
        }
        // Nothing else that the command has left behind is committed. `go mod tidy` also rewrites go.mod.
        const manifests = edits.map(({ file }) => file).filter((file) => folderOf(file) === each.folder);
        const paths = [lockFile.replace(/(?<=(?:^|\/)vendor)\/modules\.txt$/, ""), ...manifests];
        const flags = ["-z", "--modified", "--others", "--exclude-standard"];
        const changed = await git.bytes(["ls-files", ...flags, "--", ...paths]);
        await git.bytes(["update-index", "--add", "--remove", "-z", "--stdin"], changed);
      }
      return { tree: await git.run(["write-tree"]), staleLocks };
    });
  };
}

function failureOf(
  { command, folder }: Refresh,
  root: string,
  env: Host["env"],
): Promise<string | undefined> {
  const [program = "", ...args] = command;
  // On Windows, npm and its kin are batch files.
  const shell = process.platform === "win32" && command.every((word) => /^[\w./=-]+$/.test(word));
  const limits = { timeout: timeLimitMinutes * 60_000, killSignal: "SIGKILL", maxBuffer: 2 ** 26 } as const;
  return new Promise((resolve) => {
    const options = { cwd: path.join(root, folder), env, shell, ...limits };
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      printText(`$ ${command.join(" ")}\n${withoutSecrets(stdout + stderr, env)}`);
      if (!error) return resolve(undefined);
      if (error.code === "ENOENT")
        return resolve(`${program} is not on the runner's PATH. Set it up in an earlier step.`);
      if (error.killed) return resolve(`It was stopped after ${timeLimitMinutes} minutes.`);
      const said = withoutSecrets(stripVTControlCharacters(stderr.trim() || stdout.trim()), env);
      resolve(
        said.split(/\r?\n/).slice(-15).join("\n").slice(-1200) ||
          `It failed (${error.code ?? error.signal}).`,
      );
    });
    child.stdin?.end();
  });
}
