import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { GitHub } from "../../support/github/server.ts";
import { Folder, Repo, testEnv } from "../../support/repo.ts";
import { cli } from "../../support/run.ts";

const root = "github.com/acme/apis";
const family = "proto/payments/ledger";

const ledger = (line: string) => ({
  [`internal/apis/${family}/${line}/ledger.proto`]: `syntax = "proto3";

package payments.ledger.${line};

option go_package = "${root}/${family}/${line}";

message Entry {
  string id = 1;
}
`,
});

test("Go resolves and builds with the modules that an app submitted and the canonical repository released", async () => {
  const github = await GitHub.start();
  const canonical = github.createRepo({
    "apx.yaml": `version: 1\norg: acme\nrepo: apis\nimport_root: ${root}\n`,
  });
  const app = new Repo({
    "apx.yaml": "version: 1\norg: acme\nrepo: apis\n",
    ...ledger("v1"),
    ...ledger("v2"),
  });
  const GITHUB_TOKEN = github.issueToken({ contents: "write", "pull-requests": "write" });
  const env = { GITHUB_SERVER_URL: github.url, GITHUB_TOKEN, CI: "true" };
  expect(await cli(app, ["release", "submit"], env)).toMatchObject({ code: 0 });
  for (const pull of canonical.pulls) pull.merge("squash");
  // A package needs Go files, which are no schemas and so are the canonical repository's own.
  const code = (line: string) => ({
    [`${family}/${line}/line.go`]: `package ledger\n\nconst Line = "${line}"\n`,
  });
  canonical.commit({ ...code("v1"), ...code("v2") });
  expect(await cli(canonical, ["release", "prepare"], env)).toMatchObject({ code: 0 });
  expect(canonical.git("tag").split("\n")).toEqual([`${family}/v1.0.0`, `${family}/v2.0.0`]);

  const home = new Folder({
    gitconfig: `[url "${pathToFileURL(canonical.dir)}"]\ninsteadOf = https://${root}\n`,
    "consumer/go.mod": "module consumer\n\ngo 1.21\n",
  });
  // Go knows github.com's layout without asking it, and git may read nothing but local files.
  const goEnv = {
    ...testEnv,
    ...{ GIT_CONFIG_GLOBAL: home.path("gitconfig"), GIT_ALLOW_PROTOCOL: "file", HOME: home.dir },
    ...{ GOPROXY: "direct", GOSUMDB: "off", GOTOOLCHAIN: "local", GOENV: "off", GOFLAGS: "-modcacherw" },
  };
  const go = (...args: string[]) =>
    execFileSync("go", args, { cwd: home.path("consumer"), env: goEnv, encoding: "utf8", stdio: "pipe" });
  go("get", `${root}/${family}/v1@latest`, `${root}/${family}/v2@latest`);
  expect(go("list", "-m", "all")).toBe(`consumer\n${root}/${family} v1.0.0\n${root}/${family}/v2 v2.0.0\n`);
  go("build", `${root}/${family}/v1`, `${root}/${family}/v2`);
  for (const folder of go("list", "-f", "{{.Dir}}", `${root}/${family}/v1`, `${root}/${family}/v2`)
    .trim()
    .split("\n"))
    expect(fs.readFileSync(path.join(folder, "ledger.proto"), "utf8")).toContain("message Entry");
});
