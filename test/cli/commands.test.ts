import { expect, test } from "vitest";
import { Folder, Repo } from "../support/repo.ts";
import { cli } from "../support/run.ts";
import { broken, extended, invoicesFile, invoicesId, original, settingsFile } from "../support/specs.ts";

const repoWith = (text: string) =>
  new Repo({ [invoicesFile]: original }).tag(`${invoicesId}/v1.0.0`).write({ [invoicesFile]: text });

test.each([
  ["check", 1],
  ["lint", 0],
  ["breaking --against HEAD", 1],
  ["breaking --against HEAD --fail-on never", 0],
  ["diff --against HEAD", 0],
  ["semver suggest --against HEAD", 1],
])("on a break, `%s` exits %i", async (command, code) => {
  const result = await cli(repoWith(broken), ["--json", ...command.split(" ")]);
  expect([result.code, result.stderr]).toEqual([code, ""]);
  expect(result.json()).toMatchObject({ version: 1, ok: code === 0, apis: [{ id: invoicesId }] });
});

test("the report has the fields that scripts rely on", async () => {
  const [api] = (await cli(repoWith(broken), ["check", "--json"])).json().apis;
  expect(api).toMatchObject({
    id: invoicesId,
    format: "openapi",
    path: invoicesId,
    lifecycle: "stable",
    promise: "full",
    status: "failed",
    skipped: [],
    bump: "major",
    nextVersion: null,
  });
  expect(api.changes).toEqual([
    {
      rule: "request-property-became-required",
      impact: "breaking",
      blocked: true,
      message: expect.stringContaining("`currency`"),
      file: invoicesFile,
      line: 17,
      side: "new",
      fingerprint: expect.stringMatching(/^fp-[0-9a-f]{12}$/),
      operations: ["POST /invoices"],
      example: { direction: "request", value: expect.any(Object), rejectedBy: "new" },
    },
  ]);
});

test("the entry that a failure prints can be pasted as it is", async () => {
  const repo = repoWith(broken);
  const { stdout } = await cli(repo, ["check"]);
  expect(stdout).toContain(`${invoicesFile}:17`);
  expect(stdout).toContain("api-break-accepted");
  repo.write({ [settingsFile]: /^ *accept:\n.*\n/m.exec(stdout)![0] });
  expect((await cli(repo, ["check"])).code).toBe(0);
});

test("semver suggest takes APX's flags", async () => {
  const args = ["semver", "suggest", "--api-id", invoicesId, "--lifecycle", "beta", "--against", "HEAD"];
  const { code, stdout } = await cli(repoWith(extended), args);
  expect([code, stdout]).toEqual([0, expect.stringContaining("v1.1.0-beta.1")]);
});

test.each([
  ["markdown", /^#+ /],
  ["sarif", /"version": ?"2\.1\.0"/],
  ["github", /^::error .*file=.*,line=17/m],
])("--reporter %s", async (reporter, pattern) => {
  const { code, stdout } = await cli(repoWith(broken), ["check", "--reporter", reporter]);
  expect([code, stdout]).toEqual([1, expect.stringMatching(pattern)]);
});

test("colour is for terminals and those who ask", async () => {
  const repo = repoWith(broken);
  const isColoured = async (args, env = {}) => (await cli(repo, args, env)).stdout.includes("\x1b[");
  expect(await isColoured(["check"])).toBe(false);
  expect(await isColoured(["check"], { FORCE_COLOR: "1" })).toBe(true);
  expect(await isColoured(["check", "--no-color"], { FORCE_COLOR: "1" })).toBe(false);
});

test.each([
  ["check --against nope", 2, "nope"],
  ["breaking", 2, "--against"],
  ["chekc", 2, "unknown command"],
  ["lint --format json", 2, "--reporter"],
  ["lint --settings bad.yml", 6, "bad.yml:1"],
  ["lint bad.yml", 2, "No API schema"],
])("`%s` exits %i with a message, in JSON too", async (command, code, words) => {
  const repo = repoWith(original).write({ "bad.yml": "nonsense: 1" });
  const [text, json] = await Promise.all([
    cli(repo, command.split(" ")),
    cli(repo, [...command.split(" "), "--json"]),
  ]);
  expect([text.code, text.stdout, text.stderr]).toEqual([code, "", expect.stringContaining(words)]);
  expect(text.stderr).not.toMatch(/^\s+at /m);
  expect([json.code, json.json()]).toMatchObject([
    code,
    { ok: false, error: { message: expect.stringContaining(words) } },
  ]);
});

test("a schema that does not parse fails lint, and cannot be compared", async () => {
  const repo = repoWith("openapi: 3.0.3\npaths: [");
  const commands = ["lint", "check", "breaking --against HEAD", "diff --against HEAD"];
  const results = await Promise.all(commands.map((command) => cli(repo, command.split(" "))));
  expect(results.map(({ code }) => code)).toEqual([1, 1, 2, 2]);
});

test("touching no schema passes, and having none does not", async () => {
  expect(await cli(repoWith(original), ["check"])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/no API/i),
  });
  expect((await cli(new Repo({ "README.md": "" }), ["check"])).code).toBe(2);
  expect((await cli(new Folder(), ["lint"])).code).toBe(2);
});
