import { expect, test } from "vitest";
import { chooseLine, chooseUpdates } from "../../src/consumer/choose.ts";
import { planAdd } from "../../src/consumer/plan/add.ts";
import { planBuild } from "../../src/consumer/plan/build.ts";
import { surveyPins } from "../../src/consumer/survey.ts";
import { ConfigError } from "../../src/model/errors.ts";
import { Server } from "../catalog/reading/support.ts";
import { applied, expectEdits, open, sides, survey, testNetwork, type Texts } from "./support.ts";

const chat = "com.shop:asyncapi:chat";
const entry = (version: string, cycle: string, rest: object = {}) => ({
  urn: `${chat}:${version}`,
  cycle,
  artifacts: {
    maven: [
      {
        language: "java",
        framework: "any",
        dependency: { groupId: "com.shop", artifactId: "chat", version },
      },
      {
        language: "java",
        framework: "quarkus",
        dependency: { groupId: "com.shop", artifactId: "chat-quarkus", version },
      },
    ],
    npm: [{ language: "type-script", dependency: { groupId: "shop", artifactId: "chat", version } }],
    pypi: [{ language: "python", dependency: { artifactId: "shop-chat", version } }],
    go: [{ language: "go", dependency: { groupId: "shop.example", artifactId: "chat", version } }],
  },
  ...rest,
});
const notice = { note: "Move on.", eliminationDate: "2027-02-01", successor: { urn: `${chat}:3.0.0` } };
const index = JSON.stringify({
  apis: [
    entry("1.0.0", "Deprecated"),
    entry("2.34.0", "EOL", { deprecationNotice: notice }),
    entry("3.0.0", "Release"),
    entry("3.1.0", "Release"),
    entry("3.2.0", "RC"),
    entry("4.0.0", "Draft"),
  ],
});
const head = "repositories:\n  - id: central\n    url: ./central\n";
const api = (version: string) =>
  `  - groupId: com.shop\n    type: asyncapi\n    apiId: chat\n    version: ${version}\n`;
const repository = { "central/index.json": index };

test("EOL is deprecated, and Deprecated is sunset", async () => {
  const { pins } = await survey({
    ...repository,
    "api.yaml": `${head}apis:\n${["1.0.0", "2.34.0", "3.0.0", "3.2.0", "4.0.0", "9.0.0"].map(api).join("")}`,
  });
  expect(
    pins.map(({ listing, daysLeft, successor, update }) => [
      listing?.lifecycle,
      daysLeft,
      (successor ?? update)?.version,
    ]),
  ).toEqual([
    ["sunset", undefined, "v3.1.0"],
    ["deprecated", 17, "v3.0.0"],
    ["stable", undefined, "v3.1.0"],
    ["beta", undefined, undefined],
    ["experimental", undefined, undefined],
    [undefined, undefined, undefined],
  ]);
});

test("moves the entry, its operations and the artifact of its framework", async () => {
  const files = (from: string, to: string) => ({
    ...repository,
    "api.yaml": `${head}apis:\n${api(`«${from}¦${to}» # pinned`)}    operationIds: [send]\n`,
    "build.gradle": `implementation 'com.shop:chat-quarkus:«${from}¦${to}»'`,
    "package.json": `{"dependencies": {"@shop/chat": "^«${from}¦${to}»"}}`,
  });
  const { steps } = await expectEdits(files("2.34.0", "3.0.0"));
  expect(steps).toMatchObject([{ from: { note: "Move on." }, operationIds: ["send"] }]);
  await expectEdits(files("3.0.0", "3.1.0"), chooseUpdates);
  await expectEdits(files("2.34.0", "4.0.0"), (found) => chooseLine(found, chat, "4"));
  await expectEdits({
    ...repository,
    "api.yaml": `${head}apis:\n«${api("2.34.0")}    operationIds: [send]\n¦»${api("3.0.0")}    operationIds:\n      - join\n«¦      - send\n»`,
  });
});

test("reads an index, a file of documents, and a folder on GitHub", async () => {
  const documents = `---\nurn: ${chat}:3.0.0\ncycle: RELEASE\n---\n- urn: ${chat}:3.1.0\n  cycle: Release\n`;
  const contents = "/api/v3/repos/shop/apis/contents/.well-known";
  const server = await Server.start({
    "/site/index.json": index,
    "/all.yaml": documents,
    [contents]: JSON.stringify([
      { type: "file", name: "chat.yaml" },
      { type: "file", name: "README.md" },
    ]),
    [`${contents}/chat.yaml`]: documents,
    "/bad.yaml": `${documents}---\nurn: ${chat}:3.2.0\ncycle: stable\n`,
    "/page/index.json": '{"message": "Sign in"}',
  });
  const look = async (path: string) => {
    const files = { "api.yaml": `repositories:\n  - url: ${server.url}${path}\napis:\n${api("3.0.0")}` };
    return (await surveyPins(await open(files, {}, testNetwork({ GITHUB_SERVER_URL: server.url })))).pins[0]!
      .update?.version;
  };
  for (const path of ["/site/", "/all.yaml", "/shop/apis/tree/main/.well-known"])
    expect(await look(path)).toBe("v3.1.0");
  await expect(look("/bad.yaml")).rejects.toThrow(
    "bad.yaml:9: `cycle` must be one of Draft, RC, Release, EOL, Deprecated",
  );
  await expect(look("/page")).rejects.toThrow("not an API Repository");
  await expect(look("/gone")).rejects.toThrow(/Could not read .*HTTP 404/);
});

test("with no repository, URNs are held against the catalog", async () => {
  await expectEdits({
    "api.yaml":
      "apis:\n  - {groupId: com.acme.apis, type: proto, apiId: payments-ledger, version: «1.2.3¦2.1.0»}\n",
    "requirements.txt": "acme-payments-ledger-«v1==1.2.3¦v2==2.1.0»",
  });
});

test("an artifact's name cannot carry markup into a build file", async () => {
  const bad = index.replace('"artifactId":"chat"', '"artifactId":"chat</artifactId>"');
  await expect(
    survey({ "central/index.json": bad, "api.yaml": `${head}apis:\n${api("3.0.0")}` }),
  ).rejects.toThrow("plain groupId");
});

test.each([
  [
    `${chat}:3.0.0:send,join`,
    `${head}«¦apis:\n${api("3.0.0")}    operationIds:\n      - send\n      - join\n»`,
  ],
  [chat, `${head}apis:\n${api("2.34.0")}«¦${api("3.1.0")}»build: {}\n`],
  [`${chat}:3.1.0:join`, `${head}apis:\n${api("«3.0.0¦3.1.0»")}    operationIds: [send«¦, join»]\n`],
  [`${chat}:3.0.0:join`, `${head}apis:\n${api("3.0.0")}`],
])("add %s", async (urn, marked) => {
  const { before, after } = sides({ ...repository, "api.yaml": marked });
  expect(applied(before, await planAdd(await open(before), urn))).toEqual(after);
});

const jar = (indent: string) =>
  [
    "<dependency>",
    "  <groupId>com.shop</groupId>",
    "  <artifactId>chat-quarkus</artifactId>",
    "  <version>2.34.0</version>",
    "</dependency>",
  ]
    .map((line) => `\n${indent}${line}`)
    .join("");
test.each([
  [
    "pom.xml",
    "quarkus",
    `<project>\n  <dependencies>\n    <!-- ours -->«¦${jar("    ")}»\n  </dependencies>\n</project>\n`,
  ],
  [
    "pom.xml",
    "quarkus",
    `<project>\n  <dependencyManagement><dependencies/></dependencyManagement>«¦\n  <dependencies>${jar("    ")}\n  </dependencies>»\n</project>\n`,
  ],
  [
    "pom.xml",
    "quarkus",
    `<project>\n  «<dependencies/>¦<dependencies>${jar("    ")}\n  </dependencies>»\n</project>\n`,
  ],
  [
    "build.gradle",
    "micronaut",
    `buildscript { dependencies { } }\ndependencies {\n  api("a:b:1") { } // }«¦\n  implementation 'com.shop:chat:2.34.0'»\n}\n`,
  ],
  [
    "build.gradle.kts",
    "any",
    `plugins { java }\n«¦\ndependencies {\n    implementation("com.shop:chat:2.34.0")\n}\n»`,
  ],
  ["build.gradle", "any", "dependencies { api 'com.shop:chat:«2.0.0¦2.34.0»' }"],
  ["package.json", "any", '{\n\t"name": "a"«¦,\n\t"dependencies": {\n\t\t"@shop/chat": "2.34.0"\n\t}»\n}\n'],
  ["package.json", "any", '{\n  "dependencies": {«¦\n    "@shop/chat": "2.34.0"\n  »}\n}\n'],
  ["pyproject.toml", "any", '[project]\ndependencies = [\n  "a"«¦,\n  "shop-chat==2.34.0"»,\n]\n'],
  ["requirements.txt", "any", "a«¦\nshop-chat==2.34.0\n»"],
  ["go.mod", "any", "module a\n\nrequire (\n\tb v1.0.0\n«¦\tshop.example/chat v2.34.0\n»)\n"],
])("build adds to %s, once", async (file, framework, marked) => {
  const build = `build:\n  main:\n    framework: ${framework}\n    build-file-path: ./${file}\n`;
  const { before, after } = sides({
    ...repository,
    "api.yaml": `${head}${build}apis:\n${api("2.34.0")}`,
    [file]: marked,
  });
  const made = await planBuild(await open(before));
  expect(applied(before, made)).toEqual(after);
  expect(made.warnings).toEqual([
    `${chat}:2.34.0 is in EOL: it is served until 2027-02-01. Its successor is ${chat}:3.0.0. Move on.`,
  ]);
  expect(await planBuild(await open(after))).toMatchObject({ edits: [], built: [{ outcome: "present" }] });
});

test.each([
  ["language: kotlin", "added"],
  ["language: clojure", "generate"],
  ["dependencies-have-priority: false", "generate"],
])("build with %s: %s", async (setting, outcome) => {
  const manifest = `${head}build:\n  jvm:\n    build-tool: maven\n    ${setting}\napis:\n${api("3.0.0")}`;
  const { built, edits } = await planBuild(
    await open({ ...repository, "api.yaml": manifest, "pom.xml": "<project>\n</project>" }),
  );
  expect([built[0]!.outcome, edits.length]).toEqual([outcome, outcome === "added" ? 1 : 0]);
});

test.each(["api.yaml", "apx.lock", "a/go.mod", "package.json", "pom.xml"])(
  "an empty %s is named",
  async (file) => {
    const { warnings } = await survey({
      [file]: " \n",
      "requirements.txt": "",
      "b/go.mod": "// No module.\n",
    });
    expect(warnings).toEqual([`${file}:1: The file is empty. Restore its content, or delete it.`]);
  },
);

test("build refuses a list or a build file that has lost its content, and add fills an empty list", async () => {
  const manifest = `${head}apis:\n${api("3.0.0")}`;
  const build = async (files: Texts, folder = "") =>
    planBuild(await open({ ...repository, ...files }, { location: { folder } }));
  await expect(build({ "api.yaml": manifest, "go.mod": "" })).rejects.toThrow("go.mod:1: The file is empty");
  await expect(build({ "api.yaml": manifest, "a/api.yaml": "" }, "a")).rejects.toThrow(
    "a/api.yaml:1: The file is empty",
  );
  const page = await build({ "api.yaml": "<html></html>" }).catch((error) => error);
  expect(page).toBeInstanceOf(ConfigError);
  expect(page.message).toContain("api.yaml:1: The file is an HTML page");
  const added = await planAdd(await open({ "api.yaml": "" }), "com.acme.apis:proto:payments-ledger:2.1.0");
  expect(added.edits[0]!.after.toString()).toContain("apiId: payments-ledger");
});

test("a Go artifact's imports move, and not those of its other major versions", async () => {
  const listed = (version: string, cycle: string, artifactId: string) => ({
    urn: `${chat}:${version}`,
    cycle,
    artifacts: { go: [{ dependency: { groupId: "shop.example", artifactId, version } }] },
  });
  await expectEdits({
    "central/index.json": JSON.stringify([
      listed("1.0.0", "EOL", "chat"),
      listed("2.0.0", "Release", "chat/v2"),
    ]),
    "api.yaml": `${head}apis:\n${api("«1.0.0¦2.0.0»")}`,
    "a.go": `package a\n\nimport (\n\told "shop.example/chat«¦/v2»/rooms"\n\tnext "shop.example/chat/v2/rooms"\n)\n`,
  });
});
