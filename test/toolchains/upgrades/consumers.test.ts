import { execFile } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { Job } from "../../actions/support/job.ts";
import { projectRoot } from "../../actions/support/tree.ts";
import { schedule } from "../../support/github/events.ts";
import { GitHub } from "../../support/github/server.ts";
import { Folder } from "../../support/repo.ts";
import { deprecateLedger, ledger } from "../../upgrades/story.ts";
import { branchesOf, catalogFile, isWrite, permissions, pins } from "../../upgrades/support.ts";
import { pom, startRegistry } from "./packages.ts";

/** Each prints the line that it was built with. */
function consumers(registry: string, version: string) {
  return {
    ...pins(`${ledger}/v1`),
    ".gitignore": "node_modules\nout\ntarget\n",
    "go/go.mod": `module shop\n\ngo 1.21\n\nrequire github.com/acme/apis/${ledger} v${version}\n`,
    "go/main.go": `package main\n\nimport (\n\t"os"\n\n\t"github.com/acme/apis/${ledger}/v1"\n)\n\nfunc main() { os.Stdout.WriteString(ledgerv1.Line) }\n`,
    "web/package.json": {
      name: "shop",
      scripts: { preinstall: "exit 1", prepare: "exit 1" },
      dependencies: { "@acme/payments-ledger-v1-proto": `^${version}` },
    },
    "web/.npmrc": `${registry.replace("http:", "")}/npm/:_authToken=sent-\${NODE_AUTH_TOKEN}\n`,
    "web/main.ts":
      'import { line } from "@acme/payments-ledger-v1-proto";\n\nexport const shown: string = line;\n',
    "java/pom.xml": pom(
      "shop",
      "shop",
      "1",
      `
  <properties><ledger.version>${version}</ledger.version></properties>
  <repositories><repository><id>loopback</id><url>${registry}/maven</url></repository></repositories>
  <dependencies>
    <dependency>
      <groupId>com.acme.apis</groupId>
      <artifactId>payments-ledger-v1-proto</artifactId>
      <version>\${ledger.version}</version>
    </dependency>
  </dependencies>`,
    ),
    "java/Main.java":
      "import com.acme.apis.payments.ledger.v1.Ledger;\n\nclass Main {\n  public static void main(String[] args) { System.out.print(Ledger.line()); }\n}\n",
    "python/requirements.txt": `acme-payments-ledger-v1==${version}\n`,
    "python/main.py": "from acme_apis.payments.ledger.v1 import ledger_pb2\n\nprint(ledger_pb2.LINE)\n",
  };
}

test("Go, TypeScript, Java and Python consumers build and run on the pull request's branch", async () => {
  const github = await GitHub.start();
  const producer = await deprecateLedger(github);
  const [old, next] = parse(producer.git("show", `main:${catalogFile}`)).modules.map((api: any) =>
    api.latest_stable.slice(1),
  );
  const registry = await startRegistry();
  await registry.publish("v1", old);

  const home = new Folder();
  const tools = {
    PATH: process.env.PATH,
    ...{ GOPROXY: `${registry.origin}/go`, GOSUMDB: "off", GOTOOLCHAIN: "local", GOENV: "off" },
    ...{ GOFLAGS: "-modcacherw", GOMODCACHE: home.path("go") },
    ...{ npm_config_registry: `${registry.origin}/npm/`, npm_config_cache: home.path("npm") },
    ...{ npm_config_audit: "false", npm_config_update_notifier: "false" },
  };
  // Maven's own plugins are kept between runs, and our packages are not.
  const m2 = path.join(os.tmpdir(), `api-steward-m2-${os.userInfo().uid}`);
  fs.rmSync(path.join(m2, "com/acme"), { recursive: true, force: true });
  const run = async (cwd: string, program: string, ...args: string[]) => {
    const env = {
      ...process.env,
      ...tools,
      NODE_AUTH_TOKEN: "ci",
      JAVA_TOOL_OPTIONS: "-XX:TieredStopAtLevel=1",
    };
    const { stdout } = await promisify(execFile)(program, args, { cwd, env }).catch((error) =>
      expect.fail(`${error.message}\n${error.stdout}`),
    );
    return stdout.trim();
  };

  const repo = github.createRepo(consumers(registry.origin, old), "acme/shop");
  await run(repo.path("go"), "go", "mod", "tidy");
  await run(repo.path("go"), "go", "mod", "vendor");
  await run(repo.path("web"), "npm", "install", "--package-lock-only", "--ignore-scripts");
  repo.commit({}, "Lock");

  async function buildAndRun(branch: string) {
    const clone = new Folder();
    repo.git("clone", "--quiet", "--branch", branch, ".", clone.dir);
    const [go, web, java, python] = ["go", "web", "java", "python"].map((name) =>
      run.bind(null, clone.path(name)),
    );
    await web!("npm", "ci", "--ignore-scripts");
    const tsc = path.join(projectRoot, "node_modules/typescript/bin/tsc");
    await web!("node", tsc, "--strict", "--module", "nodenext", "--lib", "es5", "--skipLibCheck", "main.ts");
    await java!(
      "mvn",
      "--batch-mode",
      "--quiet",
      `-Dmaven.repo.local=${m2}`,
      "-Dmdep.outputFile=classpath",
      "dependency:build-classpath",
    );
    const index = ["--index-url", `${registry.origin}/pypi`, "--no-cache-dir", "--disable-pip-version-check"];
    await python!(
      "python3",
      "-m",
      "pip",
      "--isolated",
      "install",
      ...index,
      "--target",
      ".",
      "-r",
      "requirements.txt",
    );
    return [
      // With and without the vendored copy, so that go.sum counts too.
      await go!("go", "run", "."),
      await go!("go", "run", "-mod=readonly", "."),
      await web!("node", "--print", "require('./main.js').shown"),
      await java!("java", "-cp", fs.readFileSync(clone.path("java/classpath"), "utf8"), "Main.java"),
      await python!("python3", "main.py"),
    ];
  }
  expect(await buildAndRun("main")).toEqual(Array(5).fill("v1"));

  const job = await Job.start(github, schedule(repo), {
    permissions,
    checkout: { persistCredentials: true },
  });
  const upgrade = async () => {
    const step = await job.step({ uses: "actions/upgrade", env: { ...tools, NODE_AUTH_TOKEN: job.token } });
    expect(step.status, step.log).toBe(0);
    return step.calls.filter(isWrite);
  };
  expect(await upgrade()).toEqual(["pulls/create"]);
  const pull = repo.pulls[0]!;
  expect(pull).toMatchObject({
    isDraft: true,
    body: expect.stringMatching(/Not ready[^]*go\.sum[^]*404[^]*package-lock\.json[^]*E404/),
  });
  const branches = branchesOf(repo);
  expect([await upgrade(), branchesOf(repo)]).toEqual([[], branches]);

  await registry.publish("v2", next);
  expect(await upgrade()).toEqual(["graphql/markPullRequestReadyForReview", "pulls/update"]);
  expect(repo.pulls).toMatchObject([{ isDraft: false, body: expect.not.stringContaining("Lock files") }]);
  expect(await buildAndRun(pull.branch)).toEqual(Array(5).fill("v2"));
  expect(repo.git("ls-tree", "-r", "--name-only", pull.branch, "go/vendor")).not.toContain("/v1/");
  expect([...registry.authorizations].filter(Boolean).sort()).toEqual(["Bearer sent-", "Bearer sent-ci"]);
});
