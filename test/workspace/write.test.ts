import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { writeFileAtomically, writeNewFile } from "../../src/workspace/write.ts";
import { Folder } from "../support/repo.ts";

test("a symlink stays one, and its target is written", async () => {
  const folder = new Folder({ real: "old" });
  fs.symlinkSync("real", folder.path("link"));
  await writeFileAtomically(folder.path("link"), "new");
  expect([fs.readlinkSync(folder.path("link")), fs.readFileSync(folder.path("real"), "utf8")]).toEqual([
    "real",
    "new",
  ]);
});

test("of several writers of a new file, one wins whole", async () => {
  const folder = new Folder();
  const wrote = await Promise.all(["0", "1", "2"].map((text) => writeNewFile(folder.path("a/b"), text)));
  expect(wrote.filter(Boolean)).toHaveLength(1);
  expect(fs.readFileSync(folder.path("a/b"), "utf8")).toBe(String(wrote.indexOf(true)));
  expect(fs.readdirSync(folder.path("a"))).toEqual(["b"]);
});

test("a failure names its cause, and leaves no draft", async () => {
  const folder = new Folder({ "a/b": "" });
  await expect(writeFileAtomically(folder.path("a"), "")).rejects.toThrow("a folder has this name");
  expect(fs.readdirSync(folder.dir)).toEqual(["a"]);
});

test("a pipe or a device is not replaced", async () => {
  const pipe = new Folder().path("pipe");
  execFileSync("mkfifo", [pipe]);
  await expect(writeFileAtomically(pipe, "")).rejects.toThrow("it is a pipe or a device");
  expect(fs.statSync(pipe).isFIFO()).toBe(true);
});
