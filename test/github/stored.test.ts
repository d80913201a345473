// What the first release leaves on GitHub. Add samples, and never edit one.
import { expect, test } from "vitest";
import { botCommentKey, botStateOf } from "../../src/github/bot-state.ts";
import { latestCheckRun } from "../../src/github/check-run.ts";
import { ownComments } from "../../src/github/comment.ts";
import { connect } from "../../src/github/connect.ts";
import { stateIn } from "../../src/github/upgrades/state.ts";
import { detailsIn } from "../../src/github/upgrades/text/notice.ts";
import { stampOf } from "../../src/setup/workflows/stamp.ts";
import { GitHub } from "../support/github/server.ts";

const comment = (body: string) => ({ id: 1, body, author: "steward[bot]", isByApp: true });

test.each([
  [botCommentKey, "<!-- api-steward comment: check -->\nText"],
  ["upgrade overdue 2027-06-30", "<!-- api-steward comment: upgrade%20overdue%202027-06-30 -->\r\nText"],
])("the comment with the key %s is found", async (key, body) => {
  expect(await ownComments([comment(body)], { key, isOurs: () => true })).toHaveLength(1);
});

test("the bot's comment keeps its acceptances", () => {
  const state =
    '{"v":1,"head":"3a5953e9ed40d973db96987924068cedf7a7cf57","open":["fp-c52d1109f259"],"answered":12,' +
    '"accepted":[{"comment":11,"breaks":["fp-3fa9c1d27b40"]}],"refused":{"comment":12,"why":"no-access"}}';
  const body = `<!-- api-steward comment: check -->\n<!-- api-steward bot: ${state} -->\n### Failed`;
  expect(botStateOf(comment(body))).toEqual(JSON.parse(state));
});

test.each([
  '{"api":"proto/pay/ledger/v1","isStated":true,"urgency":"overdue","proposal":{"target":"proto/pay/ledger/v2",' +
    '"version":"v2.1.0","commit":"3a5953e9ed40d973db96987924068cedf7a7cf57","edits":"0f1e2d3c4b5a6978","isCompared":true,' +
    '"staleLocks":[{"lockFile":"go.sum"},{"lockFile":"package-lock.json","failure":"404 \\u0040acme/ledger"}]}}',
  ...["none", "distant", "quarter", "month", "week", "overdue"].map(
    (urgency) => `{"api":"proto/pay/cards/v1","isStated":false,"urgency":"${urgency}","isWithdrawn":true}`,
  ),
])("an upgrade's pull request or issue keeps its state (%#)", (state) => {
  const body = `<!-- api-steward upgrade: ${state} -->\nNotice\n\n<!-- api-steward: details -->\n\n- [x] Done`;
  expect([stateIn(body), detailsIn(body)]).toEqual([JSON.parse(state), "- [x] Done"]);
});

test.each([
  ["v1 pull/3 0f1e2d3c4b5a6978", { about: "pull/3", digest: "0f1e2d3c4b5a6978" }],
  ["v1 queue/80e7e75 0f1e2d3c4b5a6978", { about: "queue/80e7e75", digest: "0f1e2d3c4b5a6978" }],
  ["v1 pull/3", { about: "pull/3", digest: undefined }],
])("the check run `%s` says what it was about", async (external_id, meaning) => {
  const github = await GitHub.start();
  const repo = github.createRepo({});
  const octokit = connect(github.issueToken({ checks: "write" }), github.apiUrl);
  const [place, head_sha] = [{ owner: "acme", repo: "apis" }, repo.tip()];
  await octokit.rest.checks.create({
    ...place,
    name: "api-steward",
    head_sha,
    external_id,
    conclusion: "success",
  });
  expect(await latestCheckRun({ octokit, ...place }, github.app.id, head_sha)).toMatchObject(meaning);
});

test("a synced workflow keeps its choices, and counts as unedited", () => {
  const choices =
    '{"kind":"app","actionRef":"acme/api-steward@main","branch":"trunk","config":"api/apx.yaml","settings":"ours.yml"}';
  const text =
    "# Written by `api-steward workflows sync`, which updates this file for as long as nobody edits it.\n" +
    `# api-steward:ef58c3ecf9a4c09c ${choices}\nname: APIs\n`;
  expect(stampOf(text)).toEqual({ choices: JSON.parse(choices), isEdited: false });
});
