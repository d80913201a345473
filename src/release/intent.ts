import { type Api, entryOf } from "../check/api.ts";
import { endingFindings } from "../check/ending-rules.ts";
import { judgeFinding } from "../check/judge-fact.ts";
import type { Standing } from "../check/standing.ts";
import type { Subject } from "../check/subjects.ts";
import { isBefore, isEnding, isStableOnV0, type Lifecycle } from "../model/lifecycle.ts";
import { isPrerelease, lifecycleOfPrerelease } from "../model/release.ts";
import type { Config } from "../workspace/config/config.ts";
import type { ReleaseRequest, TagFacts } from "./plan.ts";
import { nameOf, type ReleaseRun } from "./start.ts";
import { parseVersion } from "./version.ts";

/** What a tag says of an API's life. */
export type Life = Pick<TagFacts, "lifecycle" | "successor" | "sunset">;

/** What the user asked for, beyond what the repository says. */
export type Wish = Pick<ReleaseRequest, "version" | "lifecycle" | "successor" | "sunset">;

export const sunsetRefusal = "A sunset API gets no more releases. To make one all the same, use --force.";

/** A successor that is only inferred stays out of the tag, where it would outlive a later line. */
export function lifeOf(api: Api, config: Config, standing: Standing, wish: Wish): Life {
  const lifecycle = wish.lifecycle ?? lifecycleFor(wish.version, standing);
  const stated = (key: "successor" | "sunset"): string | undefined =>
    wish[key] ?? entryOf(api, config)[key] ?? (isEnding(lifecycle) ? recorded(standing, key) : undefined);
  return { lifecycle, successor: stated("successor"), sunset: stated("sunset") };
}

function recorded({ releases }: Standing, key: "successor" | "sunset"): string | undefined {
  return releases.findLast((release) => release[key])?.[key];
}

function lifecycleFor(version: string | undefined, { lifecycle, source }: Standing): Lifecycle {
  if (version === undefined || isEnding(lifecycle)) return lifecycle;
  const { major, prerelease } = parseVersion(version);
  const isV0 = major === 0;
  const implied = isV0 && prerelease.length === 0 ? "experimental" : lifecycleOfPrerelease(prerelease[0]);
  // A stable line's prerelease previews its next version, and does not move the line back.
  if (source === "assumed" || (lifecycle === "stable" && !isV0)) return implied;
  return source !== "settings" && isBefore(lifecycle, implied) ? implied : lifecycle;
}

/** Whether the tags say all of it already. */
export function isRecorded(life: Life, standing: Standing): boolean {
  const { releases, source, lifecycle } = standing;
  const lastFinal = releases.findLast(({ version }) => !isPrerelease(version));
  const isLifecycleRecorded =
    releases.at(-1)?.lifecycle === life.lifecycle ||
    (life.lifecycle === lifecycle && (source === "tag" || lastFinal?.lifecycle === lifecycle));
  const keys = ["successor", "sunset"] as const;
  return isLifecycleRecorded && keys.every((key) => !life[key] || life[key] === recorded(standing, key));
}

/** Why the API cannot be given the life that was asked for. What the settings ask for, the checks judge. */
export async function moveFault(
  { run, request }: ReleaseRun,
  subject: Subject,
  before: Standing,
  life: Life,
  wish: Wish,
): Promise<string | undefined> {
  const { file } = run.head.config.settings;
  if (isStableOnV0(life.lifecycle, before.line))
    return "A v0 line must be experimental or beta, and cannot be stable. Publish the stable API as v1.";
  if (wish.lifecycle && before.source !== "assumed" && isBefore(wish.lifecycle, before.lifecycle)) {
    return (
      `The lifecycle cannot move back from ${before.lifecycle} to ${wish.lifecycle}. ` +
      `If ${before.lifecycle} was a mistake, set \`lifecycle\` in ${file} and accept the move.`
    );
  }
  const entry = entryOf(subject.api, run.head.config);
  const keys = ["lifecycle", "successor", "sunset"] as const;
  const overridden = keys.find((key) => wish[key] && entry[key] && wish[key] !== entry[key]);
  if (overridden && !request.force) {
    return (
      `${file} says \`${overridden}: ${entry[overridden]}\`, which wins over any tag. ` +
      "Change it there and release that commit, or remove it."
    );
  }
  if (!keys.some((key) => wish[key])) return undefined;

  const after = { ...before, ...life };
  const facts = await endingFindings(run, subject, { before, after, judging: before }, () => ({
    file,
    line: 1,
  }));
  const onTrial = { run, subject, id: nameOf(subject.api), isGuarded: true };
  const findings = facts.flatMap((fact) => judgeFinding(onTrial, fact));
  for (const { message, blocked } of findings) if (!blocked) run.notices.add(message);
  const blocking = findings.filter(({ blocked }) => blocked);
  const sentences = blocking.map(({ message, rule, fingerprint }) => `${message} (${rule}, ${fingerprint})`);
  return sentences.join(" ") || undefined;
}
