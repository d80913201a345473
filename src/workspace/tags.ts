import type { Tag } from "../model/release.ts";
import type { Git } from "./git.ts";

/** Every tag, in one git process. */
export async function readTags(git: Git): Promise<Tag[]> {
  // A lightweight tag's `contents` is its commit's message, which declares nothing.
  const message = "%(if:equals=tag)%(objecttype)%(then)%(contents)%(end)";
  // Both are in the object that git reads anyway, where `*objectname` would make it read the commit too.
  const commit =
    "%(if:equals=commit)%(type)%(then)%(object)%(end)%(if:equals=commit)%(objecttype)%(then)%(objectname)%(end)";
  const fields = await git.records([
    "for-each-ref",
    `--format=%(refname:strip=2) %(creatordate:unix) ${commit}%00${message}%00`,
    "refs/tags",
  ]);
  const tags: Tag[] = [];
  // Writing a date is slow, and many tags share a day.
  const dates = new Map<number, string | undefined>();
  for (let index = 0; index < fields.length; index += 2) {
    const [name = "", seconds, id] = (fields[index] ?? "").trimStart().split(" ");
    const day = seconds ? Math.floor(Number(seconds) / 86_400) : NaN;
    if (!dates.has(day)) dates.set(day, new Date(day * 86_400_000).toJSON()?.slice(0, 10));
    tags.push({ name, date: dates.get(day), commit: id || undefined, message: fields[index + 1] ?? "" });
  }
  return tags;
}
