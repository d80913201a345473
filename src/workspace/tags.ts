import type { Tag } from "../model/release.ts";
import type { Git } from "./git.ts";

/** Every tag, in one git process. */
export async function readTags(git: Git): Promise<Tag[]> {
  // A lightweight tag's `contents` is its commit's message, which declares nothing.
  const message = "%(if:equals=tag)%(objecttype)%(then)%(contents)%(end)";
  const fields = await git.records([
    "for-each-ref",
    `--format=%(refname:strip=2) %(creatordate:unix)%00${message}%00`,
    "refs/tags",
  ]);
  const tags: Tag[] = [];
  for (let index = 0; index < fields.length; index += 2) {
    const [name = "", seconds] = (fields[index] ?? "").trimStart().split(" ");
    const date = seconds ? new Date(Number(seconds) * 1000).toJSON()?.slice(0, 10) : undefined;
    tags.push({ name, date, message: fields[index + 1] ?? "" });
  }
  return tags;
}
