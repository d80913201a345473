// Runs the steps of api-packages.yml as they are written, against registries on loopback.
import fs from "node:fs";
import { buffer } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { apx, schemas } from "../../codegen/support.ts";
import { Folder, Repo } from "../../support/repo.ts";
import { serve, shell } from "./support.ts";

const fileAt = (name: string) => fileURLToPath(new URL(`../../../${name}`, import.meta.url));
const { jobs } = parse(fs.readFileSync(fileAt("workflows-templates/api-packages.yml"), "utf8"));

/** Keeps what is put or posted with the token, and refuses a file for the second time. */
async function registry() {
  const stored = new Map<string, Buffer>();
  const url = await serve(async (request, response) => {
    const [body, [scheme, secret = ""]] = [
      await buffer(request),
      (request.headers.authorization ?? "").split(" "),
    ];
    const name =
      request.method === "POST"
        ? /filename="(.+?)"/.exec(String(body))![1]!
        : decodeURIComponent(request.url!);
    if (!(scheme === "Basic" ? atob(secret) : secret).endsWith("secret"))
      return response.writeHead(401, { "www-authenticate": 'Basic realm="apis"' }).end("{}");
    if (request.method === "GET")
      return response.writeHead(stored.has(name) ? 200 : 404).end(stored.get(name) ?? "{}");
    if (stored.has(name)) return response.writeHead(409).end("{}");
    stored.set(name, body);
    response.end("{}");
  });
  return { url: `${url}/apis/`, stored };
}

test.each([
  ["npm", "/apis/@acme/payments-ledger-v1-proto", '"version":"1.0.0"'],
  ["python", "acme_payments_ledger_v1-1.0.0-py3-none-any.whl", "acme-common-money-v1>=1.0.0"],
  [
    "maven",
    "/apis/com/acme/apis/payments-ledger-v1-proto/1.0.0/payments-ledger-v1-proto-1.0.0.jar",
    "ledger/v1/Entry.class",
  ],
])("the job %s publishes a run's releases, and a second run changes nothing", async (job, name, content) => {
  const repo = new Repo({ "apx.yaml": apx, ...schemas }).tag("v9.0.0", "The app's own");
  await shell().steward(repo, "release", "prepare");
  const temp = new Folder();
  const step = async (command: string[], env: Record<string, string>) => {
    const GITHUB_OUTPUT = temp.write({ output: "" }).path("output");
    await shell({ ...env, GITHUB_OUTPUT, RUNNER_TEMP: temp.dir, GITHUB_WORKSPACE: repo.dir }).run(
      repo,
      command[0]!,
      ...command.slice(1),
    );
    return fs
      .readFileSync(GITHUB_OUTPUT, "utf8")
      .replace(/^\w+=|^.*ghadelimiter.*$/gm, "")
      .trim();
  };
  const script = ({ steps }: any) => ["bash", "-e", "-c", steps.at(-1).run];
  expect(await step(script(jobs.tags), { SINCE: "2999-01-01T00:00:00Z" })).toBe("");
  const INPUT_TAGS = await step(script(jobs.tags), { SINCE: "2020-01-01T00:00:00Z" });
  const INPUT_LANGUAGE = jobs[job].steps[1].with.language;
  const FOLDERS = await step([process.execPath, fileAt("actions/gen/index.js")], {
    INPUT_TAGS,
    INPUT_LANGUAGE,
  });
  expect(FOLDERS).toMatch(/^.*money\/v1@v1.0.0\n.*ledger\/v1@v1.0.0$/);

  const { url, stored } = await registry();
  const values = Object.keys(jobs[job].steps.at(-1).env).map((key) => [
    key,
    /REGISTRY|REPOSITORY/.test(key) ? url : "secret",
  ]);
  await step(script(jobs[job]), { ...Object.fromEntries(values), FOLDERS });
  expect(String(stored.get(name))).toContain(content);
  const before = new Map(stored);
  await step(script(jobs[job]), { ...Object.fromEntries(values), FOLDERS });
  expect(stored).toEqual(before);
});
