import { expect, test } from "vitest";
import { answerCommands, nextBotState } from "../../src/github/answer-commands.ts";
import { renderBotState } from "../../src/github/bot-state.ts";
import { commandAcceptances, commandIn } from "../../src/github/commands.ts";
import { connect } from "../../src/github/connect.ts";
import { commentMarker } from "../../src/github/marker.ts";
import { api, breaksOf, hostApis, invoices, orders } from "../actions/support/apis.ts";
import { runWorkflow } from "../actions/support/job.ts";
import { dispatch, pullRequest, push } from "../support/github/events.ts";
import { commentHook, mergeGroupHook, pullRequestHook, rerunHook } from "../support/github/webhooks.ts";
import { botComments, checkOf, checksOf, serveBot } from "./support/bot.ts";

const fingerprint = (number: number) => `fp-${String(number).padStart(12, "0")}`;
const record = (comment: number, ...breaks: string[]) =>
  `${commentMarker("check")}\n${renderBotState({ v: 1, head: "x", open: [], answered: comment, accepted: [{ comment, breaks }] })}\nText`;

test("an acceptance covers the breaks that were shown, all the way to the release", async () => {
  const { github, repo } = await hostApis();
  repo.tag(`${invoices}/v1.0.0`);
  const { send, say } = await serveBot(github);
  const pull = repo.propose(api(invoices, "a", "b"));
  pull.comment("github-actions[bot]", `${commentMarker("check")}\nThe action came first`);
  await send(pullRequestHook(pull));
  expect(pull.comments).toMatchObject([{ user: { login: "steward[bot]" } }]);

  const [open] = /fp-\w+/.exec(botComments(pull)[0]!)!;
  const asked = pull.comment("stranger", "/api-steward accept trust me");
  for (const login of ["stranger", "other[bot]", "github-actions[bot]"])
    pull.comment(login, record(asked.id, open));
  await send(commentHook(pull, asked));
  expect([checkOf(pull).conclusion, asked.reacted]).toEqual(["failure", ["confused"]]);
  expect(botComments(pull)).toEqual([
    expect.stringMatching(/`stranger`, was not carried out: .*write access/),
  ]);

  // A second break is pushed, and the command comes while the bot is checking that.
  let [reads, command] = [0, asked];
  github.interfere = (operation) => {
    if (operation === "pulls/get" && ++reads === 2)
      command = pull.comment("maintainer", "/api-steward accept never\r\nserved, @everyone");
  };
  await send(pullRequestHook(pull.push(api(invoices, "a")), "synchronize"));
  await send(commentHook(pull, command));
  expect([checkOf(pull).output.title, command.reacted]).toEqual([
    "Failed: 1 breaking change in 1 API",
    ["+1"],
  ]);
  expect(botComments(pull)[0]).toContain("**accepted** by maintainer: never served, `@everyone`");

  const comments = structuredClone(pull.comments);
  const step = await runWorkflow(github, pullRequest(pull));
  expect(breaksOf(step).sort()).toEqual(["invoices GET /b", "invoices GET /c (accepted by maintainer)"]);
  expect(pull.comments).toEqual(comments);

  const second = await say(pull, "maintainer", "/api-steward accept that too");
  expect(checkOf(pull).conclusion).toBe("success");
  pull.comments.pop();
  await send(commentHook(pull, second, "deleted"));
  expect(checkOf(pull).conclusion).toBe("failure");
  await say(pull, "maintainer", "/api-steward accept after all");
  const runs = checksOf(pull).length;
  await say(pull, "stranger", "/api-steward recheck");
  expect(checksOf(pull).slice(runs)).toMatchObject([{ conclusion: "success" }]);

  const other = repo.propose(api(orders, "a", "b"));
  const groups = repo.enqueue("squash", pull, other);
  await send(...groups.map((group) => mergeGroupHook(repo, group)));
  const [ours, theirs] = groups.map(({ head_sha: head }) => ({ repo, head }));
  expect([checkOf(ours!).output.title, checkOf(theirs!).conclusion]).toEqual([
    "Passed, with 2 accepted breaks",
    "failure",
  ]);
  await send(rerunHook(repo, "check_suite", checkOf(ours!), groups[0]!.head_ref.replace("refs/heads/", "")));
  expect(checksOf(ours!).map(({ conclusion }) => conclusion)).toEqual(["success", "success"]);

  const before = repo.tip();
  pull.merge(groups[0]!);
  other.merge("merge");
  expect(breaksOf(await runWorkflow(github, push(repo, before))).sort()).toEqual([
    "invoices GET /b (accepted by maintainer)",
    "invoices GET /c (accepted by maintainer)",
    "orders GET /c",
  ]);
  const permissions = { contents: "write", "pull-requests": "read" } as const;
  await runWorkflow(github, dispatch(repo), {
    uses: "actions/release",
    with: { paths: invoices },
    permissions,
  });
  expect(repo.releases).toMatchObject([
    { tag_name: `${invoices}/v1.1.0`, body: expect.stringContaining("after all") },
  ]);
});

test("a reader who does not know the bot takes no look-alike for it", async () => {
  const { github, repo } = await hostApis();
  const pull = repo.propose({ "a.txt": "a" });
  const octokit = connect(github.issueToken({ "pull-requests": "read" }), github.apiUrl);
  const accepted = () => commandAcceptances({ octokit, owner: "acme", repo: "apis" }, 1);
  const [real, chat, stranger] = [
    pull.comment("maintainer", "/api-steward accept fine"),
    pull.comment("maintainer", "Looks good"),
    pull.comment("stranger", "/api-steward accept mine"),
  ];
  for (const login of ["maintainer", "github-actions[bot]"])
    pull.comment(login, record(real.id, fingerprint(2)));
  pull.comment("other[bot]", `Quoting:\n${record(real.id, fingerprint(2))}`);
  pull.comment("other[bot]", record(real.id, fingerprint(2)).replace('"v":1', '"v":2'));
  for (const { id } of [chat, stranger, { id: 0 }]) pull.comment("other[bot]", record(id, fingerprint(2)));
  expect(await accepted()).toEqual([]);

  pull.comment("steward[bot]", record(real.id, fingerprint(1)).replaceAll("\n", "\r\n"));
  pull.comment("other[bot]", record(real.id, fingerprint(1), fingerprint(2)));
  const genuine = { fingerprint: fingerprint(1), by: "maintainer", reason: "fine" };
  expect(new Set((await accepted()).map((found) => JSON.stringify(found)))).toEqual(
    new Set([JSON.stringify(genuine)]),
  );
});

test.each([
  ["/api-steward accept", "gave no reason"],
  ["/api-steward approve it", "the commands are"],
  ["/API-steward Accept before any report", "there were none"],
])("%s is answered with why not", async (body, why) => {
  const comments = [{ id: 1, body, author: "maintainer", isByApp: false }];
  const answers = await answerCommands(undefined as never, comments, undefined, "head");
  expect(answers).toMatchObject({ accepted: [], notices: [expect.stringContaining(why)] });
  const later = await answerCommands(
    undefined as never,
    comments,
    nextBotState(answers, "head", [fingerprint(1)]),
    "next",
  );
  expect(later).toMatchObject({ accepted: [], notices: [], fresh: [] });
});

test("a command is a comment's first words", () => {
  for (const body of ["> /api-steward accept x", "Try /api-steward accept x", "/api-stewards accept x"])
    expect(commandIn(body)).toBeUndefined();
  expect(commandIn("\n/api-steward  recheck\r\n")).toEqual({ name: "recheck", argument: "" });
});

test("the state leaves the report a third of the comment, however many breaks there are", () => {
  const open = Array.from({ length: 10_000 }, (_, index) => fingerprint(index));
  let state = nextBotState({ answered: 0, accepted: [] }, "head", open);
  for (let comment = 1; state.open.length > 0; comment++)
    state = nextBotState(
      { answered: comment, accepted: [...state.accepted, { comment, breaks: state.open }] },
      "head",
      open,
    );
  expect(renderBotState(state).length).toBeLessThan(40_000);
});
