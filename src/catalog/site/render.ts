import { repositoryIndex } from "./api-repository.ts";
import { badge } from "./badge.ts";
import type { Site, SiteApi, SiteFiles } from "./model.ts";
import { apiPage } from "./pages/api.ts";
import { homePage } from "./pages/home.ts";
import { assets } from "./pages/layout.ts";
import { badgePath, homePath, pagePath, repositoryIndexPath } from "./places.ts";

export function apiFiles(site: Site, api: SiteApi): SiteFiles {
  return new Map([
    [pagePath(api.slug), apiPage(site, api).text],
    [badgePath(api.slug), badge(api).text],
  ]);
}

export function sharedFiles(site: Site): SiteFiles {
  return new Map([
    ...Object.values(assets).map(({ path, text }) => [path, text] as const),
    [homePath, homePage(site).text],
    [repositoryIndexPath, repositoryIndex(site)],
  ]);
}
