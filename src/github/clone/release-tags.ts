import type { Report } from "../../model/report.ts";
import type { Checkout } from "./checkout.ts";

interface RemoteTag {
  ref: string;
  /** The annotated tag, or else the commit. */
  object: string;
  commit: string;
}

/** Whatever its format, a release tag holds a version. Which API it belongs to is for the core to say. */
const version = /\d+\.\d+\.\d+/;

/** Up to this many, fetching the tags costs less than finding out whether they are needed. */
const fewTags = 50;

/** Objects by ref. */
type Refs = ReadonlyMap<string, string>;

async function localTags({ git }: Checkout): Promise<Refs> {
  const listing = await git.run(["for-each-ref", "--format=%(refname) %(objectname)", "refs/tags"]);
  return new Map([...listing.matchAll(/^(\S+) (\w+)$/gm)].map(([, ref = "", object = ""]) => [ref, object]));
}

/** For a clone that is kept: forgets the tags that the remote has deleted or moved since. */
export async function dropOutdatedTags(checkout: Checkout, remoteTags: Refs): Promise<void> {
  const outdated = [...(await localTags(checkout))].filter(([ref, object]) => remoteTags.get(ref) !== object);
  if (outdated.length === 0) return;
  await checkout.git.bytes(["update-ref", "--stdin"], outdated.map(([ref]) => `delete ${ref}\n`).join(""));
}

/** The remote's release tags that the clone lacks, or has without their message. */
export async function missingReleaseTags(checkout: Checkout, remoteTags?: Refs): Promise<RemoteTag[]> {
  const refs = remoteTags ?? (await checkout.remote.refs("tags"));
  const local = refs.size > 0 ? await localTags(checkout) : refs;
  return [...refs].flatMap(([ref, object]) => {
    if (!version.test(ref) || ref.endsWith("^{}")) return [];
    const commit = refs.get(`${ref}^{}`) ?? object;
    // Older versions of checkout turn the tag that started the job into a lightweight one.
    const isStripped = local.get(ref) === commit && object !== commit;
    return !local.has(ref) || isStripped ? [{ ref, object, commit }] : [];
  });
}

export async function fetchTags(checkout: Checkout, tags: readonly RemoteTag[]): Promise<void> {
  if (tags.length === 0) return;
  const present = await checkout.present(tags.map((tag) => tag.commit));
  // By object and not by name: git takes time in the square of the number of names.
  const objects = (isHere: boolean): string[] =>
    tags.filter((tag) => present.has(tag.commit) === isHere).map(({ object }) => object);
  // With a depth, git would cut off the history that is behind these commits already.
  await checkout.remote.fetch("the release tags", objects(true));
  await checkout.fetchSnapshots("the release tags", objects(false));
  const updates = tags.map(({ ref, object }) => `update ${ref} ${object}\n`);
  await checkout.git.bytes(["update-ref", "--stdin"], updates.join(""));
}

/** Judges with the tags at hand. Many are fetched only if `probe`, which needs none, finds an API touched. */
export async function judgedWithTags(
  checkout: Checkout,
  tags: readonly RemoteTag[],
  { probe, judge }: { probe?: () => Promise<Report>; judge: () => Promise<Report> },
): Promise<Report> {
  const first = tags.length > fewTags ? await probe?.() : undefined;
  if (first?.apis.length === 0) return first;
  await fetchTags(checkout, tags);
  return judge();
}

/** Runs `work` as if a tag had not been made yet. */
export async function withoutTag<Result>(
  { git }: Checkout,
  tag: string | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  const ref = `refs/tags/${tag}`;
  const object = tag && (await git.attempt(["rev-parse", "--verify", "--quiet", ref]));
  if (!object) return work();
  await git.run(["update-ref", "-d", ref]);
  try {
    return await work();
  } finally {
    await git.run(["update-ref", ref, object]);
  }
}
