import { isApiId, lineOfId } from "../../model/api-id.ts";
import { StewardError } from "../../model/errors.ts";
import { assumedLifecycle, isEnding } from "../../model/lifecycle.ts";
import { didYouMean } from "../../model/suggest.ts";
import { treePath } from "../../workspace/paths.ts";
import { requireWhole } from "../choose.ts";
import type { Consumer } from "../consumer.ts";
import { Draft } from "../draft/draft.ts";
import { foldersAbove, nearest } from "../ecosystems/folders.ts";
import { addToApiYaml } from "../pins/api-yaml.ts";
import { addToApxYaml, addToLock, lockBeside } from "../pins/apx.ts";
import { familyOfUrn, parseUrn, type Urn, urnText } from "../pins/urn.ts";
import type { Directory } from "../upstream/directory.ts";
import { isOfLine } from "../upstream/from-catalog.ts";
import { labelOf, type Listing } from "../upstream/listing.ts";
import { type LookUp, lookUp, type Wanted } from "../upstream/look-up.ts";
import { compareVersions, isVersion, versionIn } from "../versions.ts";
import { finishPlan, type Plan } from "./plan.ts";

/** Pinning a sunset API. It is a verdict, not a failure to do the job. */
export class SunsetError extends StewardError {}

/** `name` is `id`, `id@version`, or a URN, perhaps with operations. */
export async function planAdd(consumer: Consumer, name: string): Promise<Plan> {
  const draft = await Draft.open(consumer.tree);
  const urn = parseUrn(name);
  const warnings: string[] = [];
  const look = async (wanted: Wanted): Promise<LookUp> => {
    const found = await lookUp(consumer, wanted);
    requireWhole(found);
    warnings.push(...found.warnings);
    return found;
  };
  const addition = { consumer, draft, look, warnings };
  const { id, version, lifecycle, sunset } = await (urn ? addUrn(addition, urn) : addId(addition, name));
  const operationIds = urn?.operationIds.length ? urn.operationIds : undefined;
  return finishPlan(
    draft,
    [{ kind: "add", to: { id, version, lifecycle, sunset }, operationIds, renames: [], leftovers: [] }],
    warnings,
  );
}

interface Addition {
  consumer: Consumer;
  draft: Draft;
  look(wanted: Wanted): Promise<LookUp>;
  warnings: string[];
}

async function addId({ consumer, draft, look, warnings }: Addition, name: string): Promise<Listing> {
  const [id = "", written = "latest", ...rest] = name.split("@");
  if (!isApiId(id) || rest.length > 0) {
    throw new StewardError(
      `"${name}" is no API. Give an id, such as proto/payments/ledger/v1@v1.2.3, or a URN, such as com.acme.apis:openapi:billing-invoices:1.2.3.`,
    );
  }
  const wanted = written === "latest" ? undefined : written.replace(/^v?/, "v");
  if (wanted && !isOfLine(wanted, lineOfId(id))) {
    throw new StewardError(
      isVersion(wanted)
        ? `${wanted} is no version of the line ${lineOfId(id)}.`
        : `"${written}" is no version, such as v1.2.3.`,
    );
  }
  const { apx } = consumer.config;
  const hasConfig = draft.has(apx.file);
  const above = foldersAbove(treePath(consumer.folder, "apx.lock")).map((folder) =>
    treePath(folder, "apx.lock"),
  );
  const lock = hasConfig ? lockBeside(apx.file) : (above.find((file) => draft.has(file)) ?? "apx.lock");
  const locked = consumer.pinFiles.apx.find((use) => use.file === lock && use.id === id);
  if (locked?.override) {
    throw new StewardError(`${id} is taken from ${locked.override}. Remove that override first.`, {
      file: lock,
      line: locked.line,
    });
  }

  const { org, repo } = apx.values;
  const home = org && repo && `github.com/${org}/${repo}`;
  const { directory } = await look({ catalog: wanted && home ? "possible" : "required", urns: false });
  const line = lineOfId(id);
  const unchecked: Listing = {
    id,
    family: id,
    line,
    format: "",
    lifecycle: assumedLifecycle(line),
    packages: [],
  };
  const isUnchecked = directory.listings.length === 0 && warnings.length > 0 && wanted;
  if (isUnchecked) warnings.push(`${name} was pinned unchecked.`);
  const listed = isUnchecked ? unchecked : (directory.find(id, locked?.repo) ?? notListed(directory, id));
  judge(listed, directory, warnings);
  const version = wanted ?? directory.latest(listed.family, listed.line)?.version;
  if (!version) throw new StewardError(`${id} has no release yet. Name a version, as in ${id}@${line}.0.0.`);
  const known = directory.listings.filter((each) => each.id === id);
  if (known.length > 0 && known.every((each) => compareVersions(version, each.version) > 0)) {
    warnings.push(`The catalog does not know ${labelOf(id, version)} yet.`);
  }
  await addToLock(draft, lock, { ...listed, version }, home);
  if (hasConfig) await addToApxYaml(draft, apx.file, { ...listed, version });
  return { ...listed, version };
}

async function addUrn({ consumer, draft, look, warnings }: Addition, urn: Urn): Promise<Listing> {
  const here = treePath(consumer.folder, "api.yaml");
  const file =
    nearest(
      here,
      consumer.pinFiles.apiYamls.map(({ yaml }) => yaml),
    )[0]?.file ?? here;
  const isOurs = consumer.pinFiles.apiYamls.some(({ yaml }) => yaml.file === file);
  if (!isOurs && /^\s*[^#\s]/m.test((await draft.text(file)) ?? "")) {
    throw new StewardError(
      "This is no list of APIs: it has neither `repositories` nor `apis`. Run this in another folder.",
      { file },
    );
  }
  const { directory } = await look({ catalog: "none", urns: true });
  const found = urn.version
    ? directory.find(urnText(urn))
    : (directory.latest(familyOfUrn(urn)) ?? directory.versionsLike(urnText(urn))[0]);
  const listed = found ?? notListed(directory, urnText(urn));
  judge(listed, directory, warnings);
  const pinned = { ...urn, version: urn.version ?? parseUrn(listed.id)?.version };
  await addToApiYaml(draft, file, pinned);
  return { ...listed, id: urnText(pinned), version: versionIn(pinned.version) };
}

function notListed(directory: Directory, id: string): never {
  const hint =
    didYouMean(
      id,
      directory.listings.map((each) => each.id),
    ) || " Check the name, or give --catalog.";
  throw new StewardError(`No catalog or API Repository lists ${id}.${hint}`);
}

function judge(listing: Listing, directory: Directory, warnings: string[]): void {
  const { id, lifecycle, sunset } = listing;
  if (!isEnding(listing.lifecycle))
    return void (lifecycle !== "stable" && warnings.push(`${id} is ${lifecycle}: it may still break.`));
  const { target } = directory.successor(listing);
  const advice = target ? ` Add ${target.id} instead.` : "";
  if (lifecycle === "sunset") throw new SunsetError(`${id} is sunset, so it was not added.${advice}`);
  warnings.push(`${id} is deprecated${sunset ? `, and ends on ${sunset}` : ""}.${advice}`);
}
