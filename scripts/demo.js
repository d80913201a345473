// Makes a git repository from examples/ and takes a branch through the built command line.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const project = fileURLToPath(new URL("..", import.meta.url));
const repository = fs.mkdtempSync(path.join(os.tmpdir(), "api-steward-demo-"));
const invoices = "openapi/billing/invoices/v1";
const ledger = "proto/payments/ledger/v1";

/** Where the story is: in the producer's repository, and at the end in a consumer's. */
let cwd = repository;
// What a consumer would fetch from GitHub comes from the producer's folder.
const env = {
  ...process.env,
  GITHUB_SERVER_URL: "https://github.com",
  GIT_ALLOW_PROTOCOL: "file",
  GIT_CONFIG_COUNT: "1",
  GIT_CONFIG_KEY_0: `url.${pathToFileURL(repository)}.insteadOf`,
  GIT_CONFIG_VALUE_0: "https://github.com/acme/apis.git",
  API_STEWARD_CACHE: path.join(repository, ".git/api-steward-cache"),
};

function git(...args) {
  // The user's own signing and hooks have no place in a throwaway repository.
  const settings = ["user.name=Demo", "user.email=demo@example.com", "commit.gpgSign=false"];
  const options = [...settings, `core.hooksPath=${os.devNull}`].flatMap((setting) => ["-c", setting]);
  execFileSync("git", [...options, ...args], { cwd, stdio: ["ignore", "ignore", "inherit"] });
}

function edit(file, from, to) {
  const absolute = path.join(repository, file);
  fs.writeFileSync(absolute, fs.readFileSync(absolute, "utf8").replace(from, to));
}

function write(file, text) {
  fs.mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true });
  fs.writeFileSync(path.join(cwd, file), text);
}

function steward(args, stdio) {
  const program = path.join(project, "dist/cli.js");
  return spawnSync(process.execPath, [program, ...args], { cwd, env, encoding: "utf8", stdio });
}

function show(story, command, expectedCode) {
  console.log(`\n# ${story}\n$ api-steward ${command}\n`);
  const { status } = steward(command.split(" "), "inherit");
  console.log(`(exit code ${status})`);
  if (status !== expectedCode) {
    console.error(`The demo expected exit code ${expectedCode}.`);
    process.exit(1);
  }
}

fs.cpSync(path.join(project, "examples"), repository, { recursive: true });
git("init", "--quiet", "--initial-branch=main");
git("config", "tag.gpgSign", "false");
git("add", "--all");
git("commit", "--message", "Add the invoices and ledger APIs");
git("tag", "--message", "Release", `${invoices}/v1.2.3`);
git("tag", "--message", "Release", `${ledger}/v1.0.0`);
git("switch", "--quiet", "--create", "feature");
show("Two released APIs, and no configuration.", "lint", 0);

edit(`${ledger}/ledger.proto`, "amount = 2;", "amount = 2;\n  string memo = 3;");
show("A branch adds a field to the ledger. That keeps the promise.", "check", 0);

edit(`${invoices}/invoices.yaml`, "required: [id, amount]", "required: [id, amount, currency]");
show("It also makes an invoice's currency required. That breaks clients.", "check", 1);

const { apis } = JSON.parse(steward(["check", "--json"]).stdout);
const { fingerprint } = apis.flatMap((api) => api.changes).find((change) => change.blocked);
fs.mkdirSync(path.join(repository, ".github"), { recursive: true });
fs.writeFileSync(
  path.join(repository, ".github/api-steward.yml"),
  `accept:\n  - { fingerprint: ${fingerprint}, reason: "every client already sends it" }\n`,
);
show("The team accepts the break in .github/api-steward.yml.", "check", 0);
show("The changelog since each API's last release.", "diff --against latest-release", 0);
show("The versions to release.", "semver suggest --against latest-release", 0);

git("add", "--all");
git("commit", "--message", "Add a memo, and require the currency");
git("switch", "--quiet", "main");
git("merge", "--quiet", "--ff-only", "feature");
show("The branch is merged. Each API that changed is released.", "release prepare", 0);

const schema = fs.readFileSync(path.join(repository, ledger, "ledger.proto"), "utf8");
write(
  "proto/payments/ledger/v2/ledger.proto",
  schema.replaceAll("v1", "v2").replace("account_id", "account"),
);
git("add", "--all");
git("commit", "--message", "Add a new line of the ledger");
show("A field of the ledger is renamed, in a new line.", "release prepare", 0);
show(
  "The old line's end is announced in a tag.",
  `release promote ${ledger} --to deprecated --sunset 2099-06-30`,
  0,
);
show("The tags are the record.", "release history", 0);
show("The catalog is made from the release tags.", "catalog generate --org acme --repo apis", 0);
console.log(`\n${fs.readFileSync(path.join(repository, "catalog/catalog.yaml"), "utf8")}`);

cwd = fs.mkdtempSync(`${repository}-consumer-`);
git("init", "--quiet", "--initial-branch=main");
write(
  ".github/api-steward.yml",
  `upgrades:\n  catalog: ${JSON.stringify(path.relative(cwd, path.join(repository, "catalog/catalog.yaml")))}\n`,
);
write(
  "go.mod",
  "module example.com/shop\n\ngo 1.21\n\nrequire github.com/acme/apis/proto/payments/ledger v1.0.0\n",
);
write(
  "pay.go",
  `package shop

import ledger "github.com/acme/apis/${ledger}"

func charge(account string) *ledger.CreateEntryRequest {
\treturn &ledger.CreateEntryRequest{AccountId: account}
}
`,
);
git("add", "--all");
git("commit", "--message", "Charge accounts");
show("Another team's Go service uses the old line.", "outdated", 0);
show("The action or the bot would open this pull request there.", "upgrade --eol --reporter markdown", 0);
console.log(`\n${execFileSync("git", ["diff", "--unified=0"], { cwd, encoding: "utf8" })}`);

console.log(`The repositories are yours to try things in:\n  ${repository}\n  ${cwd}`);
