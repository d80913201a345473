import {
  breakPolicyOf,
  isEnding,
  type Lifecycle,
  promiseOf,
  promiseWording,
} from "../../../model/lifecycle.ts";
import { capitalize } from "../../../model/words.ts";
import { shorten } from "../../../report/plain.ts";
import { productionUse } from "../../catalog.ts";
import { type Content, type Html, markup, prose } from "../html.ts";
import type { Site, SiteApi } from "../model.ts";
import { snippetsOf } from "../packages.ts";
import { homePath, type Link, linksFrom, pagePath } from "../places.ts";
import { contractSection } from "./contract.ts";
import { facts } from "./facts.ts";
import { layout } from "./layout.ts";
import { apiLink, byLifecycle, chip, copyable, countdown, idOf, time } from "./parts.ts";
import { lifecycleTrack, releasesSection } from "./timeline.ts";

export function apiPage(site: Site, api: SiteApi): Html {
  const { id, description, domain, version } = api.entry;
  const link = linksFrom(pagePath(api.slug));
  const crumb =
    domain && markup` / <a href="${link(homePath)}?domain=${encodeURIComponent(domain)}">${domain}</a>`;
  const installation = install(site, api);
  const main = markup`<nav class="crumbs" aria-label="Breadcrumb"><a href="${link(homePath)}">All APIs</a>${crumb}</nav>
<div class="title"><h1>${idOf(id)}</h1> <span class="version">${version}</span> ${byLifecycle(api, chip)}</div>
${description && markup`<p class="lead">${prose(description)}</p>`}
<nav class="sections" aria-label="Sections">${installation && markup`<a href="#install">Install</a> `}<a href="#releases">Releases</a> <a href="#contract">Contract</a></nav>
${ending(site, api, link)}
<div class="columns">
<div>
<section class="card promise" aria-labelledby="promise"><h2 id="promise">Promise</h2>
<p>${byLifecycle(api, (lifecycle) => promise(lifecycle, api.entry.api_line))}</p>
${lifecycleTrack(api)}
</section>
${installation}
${releasesSection(api, link)}
${contractSection(api, link)}
</div>
<aside>${facts(site, api, link)}</aside>
</div>`;
  return layout(site, { title: id, description: description && shorten(description, 200), link, main });
}

const breakWording = {
  allowed: "Breaking changes are allowed.",
  warns: "Breaking changes come with a warning.",
  blocked: "Breaking changes are blocked.",
};

function promise(lifecycle: Lifecycle, line: string | undefined): Html {
  const breaks = lifecycle !== "sunset" && breakWording[breakPolicyOf(lifecycle, line)];
  const use = productionUse(lifecycle, line);
  return markup`<strong>${capitalize(promiseWording[promiseOf(lifecycle, line)])}.</strong> ${breaks} ${capitalize(use)}.`;
}

function ending(site: Site, api: SiteApi, link: Link): Content {
  const { successor, sunset_date: date } = api.entry;
  if (!isEnding(api.lifecycle) && !date) return false;
  const next = successor
    ? markup`Move to ${apiLink(site, successor, link)}.`
    : "No successor has been named.";
  return byLifecycle(api, (lifecycle) => {
    const isOff = lifecycle === "sunset";
    const headline = isOff
      ? "This API is switched off."
      : isEnding(api.lifecycle)
        ? "This API is deprecated."
        : "This API will end.";
    const when = date ? markup`Its sunset date is ${time(date)}.` : !isOff && "No sunset date has been set.";
    return markup`<span class="notice ${isOff ? "sunset" : "deprecated"}" role="note"><span><strong>${headline}</strong> ${when} ${next}</span>${date && countdown(date)}</span>`;
  });
}

/** The tabs are radio buttons, which the arrow keys work with no script. */
function install(site: Site, api: SiteApi): Content {
  const snippets = api.lifecycle === "sunset" ? [] : snippetsOf(site, api);
  const tabs = snippets.map(
    ({ title, code, note }, index) =>
      markup`<input type="radio" name="install" id="install-${title}"${index === 0 && markup` checked`}><label for="install-${title}">${title}</label>
<div class="tab">${copyable(code, `the ${title} snippet`)}${note && markup`<p>${prose(note)}</p>`}${index > 0 && site.languages.length === 0 && unconfirmed}</div>\n`,
  );
  return (
    tabs.length > 0 &&
    markup`<section aria-labelledby="install"><h2 id="install">Install</h2>
<div class="card tabs" role="radiogroup" aria-labelledby="install">${tabs}</div></section>`
  );
}

const unconfirmed = markup`<p>The name follows the catalog’s convention. Check that the owners publish this package.</p>`;
