import { execFile } from "node:child_process";
import path from "node:path";
import { expect } from "vitest";
import { api, breaksOf, hostApis, invoices, ledger } from "../actions/support/apis.ts";
import { barePath, projectRoot } from "../actions/support/tree.ts";
import { botEnv, checkOf, spawnBot, until } from "../bot/support/bot.ts";
import { pullRequestHook } from "../support/github/webhooks.ts";
import { Folder, Repo, testEnv } from "../support/repo.ts";

/** What npm needs of this machine to reach its registry. */
export const npmEnv = {
  npm_config_registry: undefined,
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) =>
      /^(home|path|node_extra_ca_certs|ssl_cert_\w+|\w+_proxy|npm_config_(registry|cache|cafile|userconfig))$/i.test(
        name,
      ),
    ),
  ),
};

/** Without the checkout's own buf, which npm's scripts have on their PATH. */
const userPath = [barePath, path.dirname(process.execPath)].join(path.delimiter);

export function run(
  cwd: string,
  program: string,
  args: string[],
  env: object = { ...testEnv, PATH: userPath },
) {
  return new Promise<{ code: unknown; stdout: string; log: string }>((resolve) =>
    execFile(program, args, { cwd, env: { ...env } }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, log: stdout + stderr }),
    ),
  );
}

/** Installs the package in an empty folder outside the checkout. */
export async function install(source: string, ...flags: string[]) {
  const project = new Folder({ "package.json": { private: true } });
  const args = ["install", "--no-audit", "--no-fund", "--prefer-offline", ...flags, source];
  const { code, log } = await run(project.dir, "npm", args, npmEnv);
  expect(code, log).toBe(0);
  return project;
}

const usage = `
import { check, StewardError, type Report } from "api-steward";

const report: Report = await check({ cwd: CWD, against: "HEAD" });
// @ts-expect-error Types that did not resolve would let this pass.
const wrong: number = report.apis[0].lifecycle;
const failure = await check({ cwd: CWD, against: "nowhere" }).catch((error: unknown) => error);
console.log(JSON.stringify({ report, isOurs: failure instanceof StewardError }));
`;

/** The command, the library with its types, and the bot, each on OpenAPI and protobuf. */
export async function expectToWork(project: Folder) {
  const repo = new Repo({ ...api(invoices, "a", "b"), ...ledger("id", "memo") });
  repo.write({ ...api(invoices, "a"), ...ledger("id") });
  const bin = project.path("node_modules/.bin/api-steward");
  const command = await run(repo.dir, bin, ["check", "--json"]);
  expect(command.code, command.log).toBe(1);
  const breaks = breaksOf({ report: JSON.parse(command.stdout), log: command.log });
  expect(breaks).toEqual(["invoices GET /b", expect.stringMatching(/^ledger/)]);

  // With no @types/node, and with the package's own declarations checked.
  const compilerOptions = { strict: true, module: "nodenext", target: "es2022", types: [] };
  project.write({
    "use.mts": usage.replaceAll("CWD", JSON.stringify(repo.dir)),
    "tsconfig.json": { compilerOptions: { ...compilerOptions, skipDefaultLibCheck: true } },
  });
  const tsc = path.join(projectRoot, "node_modules/typescript/bin/tsc");
  expect(await run(project.dir, process.execPath, [tsc])).toMatchObject({ code: 0, log: "" });
  const library = await run(project.dir, process.execPath, ["use.mjs"]);
  expect(library.code, library.log).toBe(0);
  const { report, isOurs } = JSON.parse(library.stdout);
  expect([breaksOf({ report, log: library.log }), isOurs]).toEqual([breaks, true]);

  await expectBotToWork(bin);
}

export async function expectBotToWork(program: string) {
  const { github, repo } = await hostApis(ledger("id", "memo"));
  const home = new Folder();
  const { url } = await spawnBot({ ...botEnv(github, home), PATH: userPath }, home.dir, [program, "bot"]);
  github.app.webhookUrl = url;
  const pull = repo.propose({ ...api(invoices, "a", "b"), ...ledger("id") });
  expect(await github.app.deliver(pullRequestHook(pull))).toBe(200);
  await until(() => checkOf(pull));
  expect(checkOf(pull).output.title).toContain("2 breaking changes");
}
