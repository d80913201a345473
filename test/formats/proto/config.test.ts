import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { findBuf } from "../../../src/host/buf.ts";
import { Folder, Repo, testEnv } from "../../support/repo.ts";
import { check } from "../../support/run.ts";
import { changes, edit, findings, proto } from "./support.ts";

const withField = (name: string) => proto(name, "message M { bool a = 1; }");
const withoutField = (name: string) => proto(name, "message M {}");
const breaks = (report: Awaited<ReturnType<typeof edit>>) =>
  report.apis.filter((api) => api.changes.some((it) => it.impact === "breaking")).map((api) => api.path);

describe("lint", () => {
  const lint = async (files: object) => findings(await check(new Folder({ ...files }), { command: "lint" }));
  const sloppy = { "p/v1/a.proto": proto("p.v1", "message M {", "bool camelCase = 1;", "}") };

  test("style warns with no buf.yaml, and binds with one", async () => {
    expect(await lint(sloppy)).toEqual(["warning FIELD_LOWER_SNAKE_CASE p/v1/a.proto:4"]);
    expect(await lint({ ...sloppy, "buf.yaml": "version: v1\n" })).toEqual([
      "error FIELD_LOWER_SNAKE_CASE p/v1/a.proto:4",
    ]);
  });

  test("ignore_only and comments are heeded, and imports are not linted", async () => {
    const config = "version: v2\nmodules: [{path: src}]\nlint:\n  ignore_only:\n    BASIC: [src/p]\n";
    const files = {
      "buf.yaml": config,
      "src/p/v1/a.proto": sloppy["p/v1/a.proto"],
      "src/q/v1/a.proto": proto(
        "q.v1",
        'import "google/type/date.proto";',
        "// buf:lint:ignore MESSAGE_PASCAL_CASE",
        "message one { google.type.Date date = 1; }",
        "message two {}",
      ),
    };
    expect(await lint(files)).toEqual(["error MESSAGE_PASCAL_CASE src/q/v1/a.proto:6"]);
  });

  test("APX's layout is silent, but for a go_package that is not canonical", async () => {
    const ledger = (line: string, go: string) => ({
      [`internal/apis/proto/payments/ledger/${line}/ledger.proto`]: proto(
        `acme.payments.ledger.${line}`,
        `option go_package = "${go}";`,
        "message CreateEntryRequest {} message CreateEntryResponse {}",
        "service LedgerService { rpc CreateEntry(CreateEntryRequest) returns (CreateEntryResponse); }",
      ),
    });
    const files = {
      "apx.yaml": "version: 1\norg: acme\nrepo: apis\n",
      ...ledger("v0", "github.com/acme/apis/proto/payments/ledger/v0"),
      ...ledger("v1", "github.com/acme/apis/proto/payments/ledger/v1"),
      ...ledger("v2", "github.com/acme/app/gen"),
    };
    expect(await lint(files)).toEqual([
      "warning proto-go-package internal/apis/proto/payments/ledger/v2/ledger.proto:3",
    ]);
  });

  test("a buf.yaml that a pull request adds does not make old faults new", async () => {
    const report = await edit(sloppy, { "buf.yaml": "version: v2\n" }, { command: "check" });
    expect(report.apis[0]!.findings).toMatchObject([{ severity: "error", blocked: false }]);
  });

  test.each([
    ["version: v2\nlint: [\n", /^buf.yaml:\d: Not valid YAML/],
    ["version: v2\nbreakng: {}\n", /^buf.yaml:2: buf knows no `breakng`/],
    ["version: v2\nmodules: [{path: ../x}]\n", /^buf.yaml:\d: `..\/x` is outside/],
    ["version: v2\nmodules: [{path: P}]\n", /^buf.yaml:1: The module `P` holds no .proto file/],
    ["version: v2\nlint: {use: [NOPE]}\n", /^buf.yaml: .*NOPE.*Mend its `lint` section/],
  ])("%j is refused", async (config, message) => {
    const report = await check(new Folder({ ...sloppy, "buf.yaml": config }), { command: "lint" });
    const { error, findings: [first] = [] } = report.apis[0]!;
    expect(report.ok).toBe(false);
    expect(error?.message ?? `${first?.file}:${first?.line}: ${first?.message}`).toMatch(message);
  });
});

describe("each module has its own rules", () => {
  const importer = (field: string) => proto("a", 'import "b/b.proto";', `message M { b.M b = 2; ${field} }`);
  test.each([
    [
      "in a v2 workspace",
      { "buf.yaml": "version: v2\nmodules:\n- path: x\n- {path: y, breaking: {ignore: [y/c]}}\n" },
    ],
    [
      "in a v1 workspace",
      {
        "buf.work.yaml": "version: v1\ndirectories: [x, y]\n",
        "y/buf.yaml": "version: v1\nbreaking: {ignore: [c]}\n",
      },
    ],
  ])("%s", async (_, config) => {
    const report = await edit(
      {
        ...config,
        "x/a/a.proto": importer("bool a = 1;"),
        "y/b/b.proto": withField("b"),
        "y/c/c.proto": withField("c"),
      },
      { "x/a/a.proto": importer(""), "y/c/c.proto": withoutField("c") },
    );
    expect(changes(report)).toEqual({
      "x/a": ["FIELD_NO_DELETE old x/a/a.proto:4"],
      "y/c": ["proto-removal-allowed old y/c/c.proto:3"],
    });
  });
});

describe("the baseline's breaking section judges a pull request", () => {
  const lenient = "version: v2\nbreaking: {except: [FIELD_NO_DELETE]}\n";
  const pull = (before: string | undefined, after: string | null) =>
    edit(
      { "p/a.proto": withField("p"), ...(before && { "buf.yaml": before }) },
      { "p/a.proto": withoutField("p"), "buf.yaml": after },
      { command: "check" },
    );

  test.each([
    ["edited", "version: v2\n", lenient, ["p"]],
    ["added", undefined, lenient, ["p"]],
    ["deleted", lenient, null, []],
  ])("when buf.yaml is %s", async (_, before, after, broken) => {
    const report = await pull(before, after);
    expect(breaks(report)).toEqual(broken);
    expect(report.notices).toEqual([expect.stringContaining("buf.yaml applies once merged")]);
  });

  test.each(["version: [", "version: v2\nbreaking: {use: [NOPE]}\n"])("unless it is %j", async (broken) => {
    const report = await pull(broken, lenient);
    expect(changes(report)).toEqual({ p: ["proto-removal-allowed old p/a.proto:3"] });
    expect(report.notices).toEqual([expect.stringContaining("unusable")]);
  });
});

test("buf.yaml can exempt the deletion of an API", async () => {
  const report = await edit(
    {
      "buf.yaml": "version: v1\nbreaking: {ignore: [draft], ignore_unstable_packages: true}\n",
      "draft/a.proto": withField("draft"),
      "beta/a.proto": withField("p.v1beta1"),
      "stable/a.proto": withField("p.v1"),
    },
    { draft: null, beta: null, stable: null },
  );
  expect(report.apis).toHaveLength(3);
  expect(breaks(report)).toEqual(["stable"]);
});

test("plugins run only where the repository's code may", async () => {
  const repo = new Repo({
    "buf.yaml": "version: v2\nplugins: [{plugin: ./plugin.sh}]\nbreaking: {use: [FILE, OUR_RULE]}\n",
    "plugin.sh": "#!/bin/sh\ntouch ran\nexit 1\n",
    "p/a.proto": withField("p"),
  }).write({ "p/a.proto": withoutField("p") });
  fs.chmodSync(repo.path("plugin.sh"), 0o755);

  const guarded = await check(repo, {}, { runsRepositoryCode: false });
  expect(breaks(guarded)).toEqual(["p"]);
  expect(guarded.apis[0]!.skipped.map((it) => it.check).sort()).toEqual(["breaking", "lint"]);
  expect(fs.existsSync(repo.path("ran"))).toBe(false);

  expect((await check(repo)).apis[0]!.status).toBe("error");
  expect(fs.existsSync(repo.path("ran"))).toBe(true);
});

test("many APIs share their runs of buf, and no temporary file is left", async () => {
  const tools = new Folder();
  const script = `#!/bin/sh\necho "$1 $PWD" >> "${tools.path("log")}"\nexec "${await findBuf(testEnv)}" "$@"\n`;
  fs.writeFileSync(tools.path("buf"), script, { mode: 0o755 });
  const all = (version: (name: string) => string) =>
    Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`p${at}/a.proto`, version(`p${at}`)]));

  const report = await edit(
    all(withField),
    all(withoutField),
    {},
    { findBuf: async () => tools.path("buf") },
  );
  const runs = fs.readFileSync(tools.path("log"), "utf8").trim().split("\n");
  expect(breaks(report)).toHaveLength(20);
  expect(runs.map((run) => run.split(" ")[0])).toEqual(["build", "build", "breaking"]);
  expect(runs.filter((run) => fs.existsSync(run.replace(/^\w+ /, "")))).toEqual([]);
});
