import { isApiId } from "../../model/api-id.ts";
import { coordinatesOf, sourceRepoOf } from "../../model/coordinates.ts";
import { StewardError } from "../../model/errors.ts";
import { assumedLifecycle } from "../../model/lifecycle.ts";
import { lifecycleOn, publisherOf } from "../catalog.ts";
import type { Site, SiteApi } from "./model.ts";
import { slugMaker } from "./places.ts";
import type { Source } from "./source.ts";

/** Names that are safe in an address and in a command that readers paste into a shell. */
const plainName = /^\w[\w.-]*$/;
const plainAddress = /^\w[\w.-]*(:\d+)?(\/[\w.~-]+)*\/?$/;

/** The site's model, with no contracts or changes yet. */
export function siteOf({ catalog, apis, run }: Source, siteUrl: string | undefined): Site {
  const { org, repo } = catalog;
  const home = sourceRepoOf({ org, repo, sourceRepo: catalog.source_repo });
  const slugOf = slugMaker();
  const described = apis.map(({ entry, releases, deprecatedOn }): SiteApi => {
    const publisher = publisherOf(catalog, entry);
    const address = sourceRepoOf(publisher);
    const hasPackages =
      isApiId(entry.id) && plainName.test(org) && plainAddress.test(publisher.importRoot ?? address);
    return {
      entry,
      slug: slugOf(entry.id),
      lifecycle: lifecycleOn(run.host.today, entry) ?? assumedLifecycle(entry.api_line),
      deprecatedOn,
      repositoryUrl: plainAddress.test(address) ? `https://${address}` : undefined,
      coordinates: hasPackages ? coordinatesOf({ ...publisher, id: entry.id }) : undefined,
      isOutside: entry.origin === "sourced" || address.toLowerCase() !== home.toLowerCase(),
      releases: releases.map((release) => ({ ...release, comparison: { kind: "left-out" } })),
    };
  });

  const { apx } = run.head.config;
  const targets = Object.entries(apx.values.language_targets ?? {});
  const stated = siteUrl ?? apx.values.site_url;
  const position = siteUrl === undefined ? { file: apx.file, line: apx.lineOf("/site_url") } : undefined;
  const url = stated === undefined ? pagesUrl(home) : webAddress(stated);
  if (stated !== undefined && url === undefined) {
    throw new StewardError(
      `The site's address is "${stated}", and must be like apis.example.com or https://example.com/apis.`,
      position,
    );
  }
  return {
    name: [org, repo].filter(Boolean).join("/"),
    url,
    languages: targets.filter(([, target]) => target.enabled).map(([name]) => name.toLowerCase()),
    apis: new Map(described.map((api) => [api.entry.id, api])),
  };
}

function webAddress(text: string): string | undefined {
  const [, scheme = "https://", rest = ""] = /^(https?:\/\/)?(.*)$/is.exec(text.trim()) ?? [];
  const url = `${scheme}${rest.replace(/\/$/, "")}/`;
  return plainAddress.test(rest) && URL.canParse(url) ? new URL(url).href : undefined;
}

function pagesUrl(repository: string): string | undefined {
  const [, org, repo] = /^github\.com\/([^/]+)\/([^/]+)$/.exec(repository) ?? [];
  if (!org || !repo) return undefined;
  const host = `${org.toLowerCase()}.github.io`;
  return webAddress(repo.toLowerCase() === host ? host : `${host}/${repo}`);
}

/** What a Pages branch needs in its `CNAME` file to be served at `url`. */
export function customDomain(url: string | undefined): string | undefined {
  const [, domain] = /^https?:\/\/([\w.-]+\.[a-z]+)\/$/.exec(url ?? "") ?? [];
  return domain?.endsWith(".github.io") ? undefined : domain;
}
