import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { staleOverlays } from "../../src/codegen/choice.ts";
import { go } from "../../src/codegen/languages/go/index.ts";
import { mergedGoMod } from "../../src/codegen/languages/go/module.ts";
import { syncWorkspace } from "../../src/codegen/languages/go/workspace.ts";
import { unlink } from "../../src/codegen/link.ts";
import { type Overlay, readOverlays, writeOverlay } from "../../src/codegen/overlays.ts";
import { type Files, Folder } from "../support/repo.ts";
import { cli } from "../support/run.ts";
import { ledger, money, opener, read } from "./support.ts";

const module = "github.com/acme/apis/proto/payments/ledger";
const folder = "internal/gen/go/proto/payments/ledger@v1.2.3";
const overlay: Overlay = {
  ...{
    id: ledger,
    version: "v1.2.3",
    origin: "pin",
    folder,
    package: module,
    install: `go get ${module}@v1.2.3`,
  },
  ...{ needs: [], files: ["go.mod"], links: [] },
};

async function start(files: Files) {
  const app = new Folder({ "go.mod": "module app\n\ngo 1.22\n", ".gitignore": "internal/gen\n", ...files });
  const open = async () => (await opener(app)()).project;
  await writeOverlay(await open(), overlay, new Map([["go.mod", `module ${module}\n\ngo 1.23\n`]]));
  const sync = async (dryRun = false) => {
    const project = await open();
    return syncWorkspace(project, await readOverlays(project, go), { dryRun });
  };
  return { app, open, sync };
}

test("a new go.work has every module, and stands in for a required version that may be unpublished", async () => {
  const { app, sync } = await start({
    "my tools/go.mod": `module tools\n\ngo 1.24.1\n\nrequire ${module} v1.2.3\n`,
    "proto/payments/ledger/go.mod": `module ${module}\n`,
    "assets/go.mod": "",
    "testdata/go.mod": "module broken\n",
  });
  expect((await sync(true)).added).toHaveLength(5);
  expect(fs.existsSync(app.path("go.work"))).toBe(false);
  await sync();
  expect(read(app, "go.work")).toBe(
    `go 1.24.1\n\nuse .\nuse "./my tools"\nuse ./${folder}\nreplace ${module} v1.2.3 => ./${folder}\n`,
  );
  expect(await sync()).toMatchObject({ added: [], removed: [] });
});

test.each([
  ["as it is", (text: string) => Buffer.from(text)],
  ["with CRLF and a mark", (text: string) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
])("the user's entries stay, in a go.work saved %s", async (_, saved) => {
  const work = (ours: string) =>
    saved(
      `go 1.25\n\nuse (\n\t. // the app\n\t../other\n\t./internal/gen/go/mine\n${ours})\n\nreplace a.test/b => ../b\n`,
    );
  const { app, open, sync } = await start({
    "go.work": work("\t./internal/gen/go/proto/payments/ledger@v1.0.0\n"),
    "internal/gen/go/mine/go.mod": "module mine\n",
  });
  await sync();
  expect(fs.readFileSync(app.path("go.work"))).toEqual(work(`\t./${folder}\n`));
  expect(await unlink(await open(), ledger)).toEqual([{ language: "go", folder, install: overlay.install }]);
  expect(fs.readFileSync(app.path("go.work"))).toEqual(work(""));
  expect(fs.readdirSync(app.path("internal/gen/go"))).toEqual(["mine"]);
});

test("unlinking one API keeps another's entry, and a module that the user takes from elsewhere gets none", async () => {
  const { app, open, sync } = await start({ "go.work": `go 1.23\n\nuse .\nreplace ${module} => ../fork\n` });
  const other = {
    ...overlay,
    id: money,
    folder: "internal/gen/go/proto/common/money@v1",
    package: "a.test/money",
  };
  await writeOverlay(await open(), other, new Map([["go.mod", "module a.test/money\n"]]));
  expect((await sync()).added).toEqual([`use ./${other.folder}`]);
  await unlink(await open(), ledger);
  expect(read(app, "go.work")).toContain(other.folder);
});

test("an unlink that is killed at any step is finished by the next", async () => {
  const NODE_OPTIONS = `--require ${JSON.stringify(path.resolve(import.meta.dirname, "../support/kill.cjs"))}`;
  let kills = 0;
  for (; ; kills++) {
    const { app, open, sync } = await start({});
    await sync();
    app.write({ [`${folder}/.api-steward-${randomUUID()}.tmp`]: "what a killed gen left" });
    const { stdout } = await cli(app, ["unlink", ledger], { NODE_OPTIONS, KILL_AT: String(kills + 1) });
    const isKilled = stdout === "";
    if (isKilled && fs.existsSync(app.path(`${folder}/.api-steward.json`)))
      await unlink(await open(), ledger);
    expect(read(app, "go.work")).toBe("go 1.23\n\nuse .\n");
    expect(fs.existsSync(app.path("internal"))).toBe(false);
    if (!isKilled) break;
  }
  expect(kills).toBeGreaterThanOrEqual(3);
});

test("an overlay is stale once neither a pin at its version nor a live overlay asks for it", () => {
  const all: Overlay[] = [
    { ...overlay, needs: [money] },
    { ...overlay, id: money, origin: "import", version: undefined },
  ];
  const pin = (version: string) => [{ id: ledger, version, format: "proto", open: () => Promise.reject() }];
  expect(staleOverlays(all, pin("v1.2.3"))).toEqual([]);
  expect(staleOverlays(all, pin("v1.3.0"))).toEqual(all);
});

test("a release's go.mod keeps what the committed one requires besides", () => {
  const committed =
    "module m\n\ngo 1.24\n\nrequire (\n\ta.test/a v0.1.0\n\tb.test/b v2.0.0\n)\n\nretract v1.0.1\n";
  expect(mergedGoMod("module m\n\ngo 1.23\n\nrequire a.test/a v1.0.0\n", committed)).toBe(
    "module m\n\ngo 1.24\n\nrequire a.test/a v1.0.0\n\nrequire b.test/b v2.0.0\nretract v1.0.1\n",
  );
});
