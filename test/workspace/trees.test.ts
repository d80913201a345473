import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { CommitTree } from "../../src/workspace/commit-tree.ts";
import { decodeText } from "../../src/workspace/text.ts";
import { openWorkspace } from "../../src/workspace/workspace.ts";
import { Folder, Repo, testEnv } from "../support/repo.ts";

describe.each(["work tree", "commit"])("a %s", (kind) => {
  async function open(repo: Repo) {
    const { tree, git } = openWorkspace(repo.dir, testEnv);
    return kind === "commit" ? CommitTree.open(git!, repo.commit()) : tree;
  }

  test("lists files of any name, and none that is ignored or deleted", async () => {
    const repo = new Repo({ ".gitignore": "build/\n", "a b/é.yaml": "1", "-x.json": "2", "gone.json": "3" });
    const tree = await open(repo.write({ "gone.json": null, "new.json": "4", "build/out.json": "5" }));
    expect(await tree.files()).toEqual(["-x.json", ".gitignore", "a b/é.yaml", "new.json"]);
    expect(await tree.files("a b")).toEqual(["a b/é.yaml"]);
    const texts = await Promise.all(
      ["a b/é.yaml", "gone.json", "a b", "-x.json"].map((file) => tree.text(file)),
    );
    expect(texts).toEqual(["1", undefined, undefined, "2"]);
  });

  test("follows a symlink inside the repository, and nothing out of it", async () => {
    const outside = new Folder({ "note.txt": "outside" });
    const repo = new Repo({ "real/a.yaml": "inside" });
    fs.symlinkSync("real", repo.path("link"));
    fs.symlinkSync(outside.path("note.txt"), repo.path("out.yaml"));
    const tree = await open(repo);
    expect(await tree.files()).toEqual(["real/a.yaml"]);
    expect(await tree.text("link/a.yaml")).toBe("inside");
    await expect(tree.read("out.yaml")).rejects.toThrow("leads out of the repository");
    await expect(tree.read("real/../../note.txt")).rejects.toThrow("leads out of the repository");
    expect(await tree.text(".git/config").catch(() => undefined)).toBeUndefined();
  });
});

test("a folder that is no repository honours its .gitignore files", async () => {
  const folder = new Folder({
    ".gitignore": "*.json\nout/\n",
    "a.json": "",
    "out/b.yaml": "",
    "keep/.gitignore": "!c.json\n",
    "keep/c.json": "",
  });
  const { tree } = openWorkspace(folder.dir, testEnv);
  expect(await tree.files()).toEqual([".gitignore", "keep/.gitignore", "keep/c.json"]);
});

test("a stray byte leaves the rest of a UTF-8 file alone, and another code page is refused", async () => {
  const gbk = Buffer.concat([Buffer.from("a: 1\nb: "), Buffer.from("b7a2c6b1", "hex")]);
  const mixed = Buffer.concat([Buffer.from("é ü "), Buffer.from("é", "latin1")]);
  const { tree } = openWorkspace(new Folder({ "gbk.yaml": gbk, "mixed.yaml": mixed }).dir, testEnv);
  expect(await tree.text("mixed.yaml")).toBe("é ü é");
  await expect(tree.text("gbk.yaml")).rejects.toThrow(/gbk.yaml:2: .*Save the file as UTF-8/);
});

test.each([
  ["a BOM", Buffer.from("\ufeffa: é\nb: 1\n")],
  ["CRLF", Buffer.from("a: é\r\nb: 1\r\n")],
  ["UTF-16 LE", Buffer.from("\ufeffa: é\r\nb: 1\r\n", "utf16le")],
  ["UTF-16 BE", Buffer.from("\ufeffa: é\nb: 1\n", "utf16le").swap16()],
  ["UTF-16 with no mark", Buffer.from("a: é\nb: 1\n", "utf16le")],
  ["Windows-1252", Buffer.from("a: é\nb: 1\n", "latin1")],
])("text saved with %s reads as clean text", (_, bytes) => {
  expect(decodeText(bytes)).toBe("a: é\nb: 1\n");
});
