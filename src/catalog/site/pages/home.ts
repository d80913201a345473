import { lifecycles } from "../../../model/lifecycle.ts";
import { numeral, plural } from "../../../model/words.ts";
import { count, shorten } from "../../../report/plain.ts";
import { type Content, type Html, markup, prose } from "../html.ts";
import type { Site, SiteApi } from "../model.ts";
import { homePath, linksFrom, pagePath } from "../places.ts";
import { layout } from "./layout.ts";
import { apiLink, byLifecycle, chip, countdown, formatTitle, idOf, time } from "./parts.ts";

const link = linksFrom(homePath);
const asideLength = 6;

/** Every API is in the page, so that it can be read with no script. The script only hides rows. */
export function homePage(site: Site): Html {
  const apis = [...site.apis.values()];
  const releases = apis.reduce((sum, api) => sum + api.releases.length, 0);
  const summary = [plural(apis.length, "API"), ...(releases > 0 ? [plural(releases, "release")] : [])].join(
    ", ",
  );
  const body = markup`<div class="tiles">${lifecycles.map((lifecycle) => {
    const number = numeral(count(apis, (api) => api.lifecycle === lifecycle));
    return markup`<button type="button" class="tile ${lifecycle}" value="${lifecycle}" disabled><b>${number}</b> ${lifecycle}</button>`;
  })}</div>
<div class="columns">
<section aria-label="APIs">
${filters(apis)}
<ul class="card rows" id="apis">
${apis.map(row)}</ul>
<p class="card empty" id="no-match" hidden>No API matches. Try fewer words, or clear the filters.</p>
</section>
<aside>${endings(site, apis)}${latestReleases(site, apis)}</aside>
</div>`;
  const empty = markup`<p class="card empty">No API has been released yet. Each one appears here with its first release tag.</p>`;
  return layout(site, {
    title: "API catalog",
    description: summary,
    link,
    main: markup`<h1>API catalog</h1>\n<p class="lead">${summary}</p>\n${apis.length > 0 ? body : empty}`,
  });
}

/** What each filter goes by. The script reads it from the rows. */
function facetsOf({ entry, lifecycle }: SiteApi): Record<string, string[]> {
  const { format, domain, tags = [], owners = [] } = entry;
  return {
    format: [format],
    lifecycle: [lifecycle],
    domain: domain ? [domain] : [],
    tag: tags,
    owner: owners,
  };
}

function filters(apis: readonly SiteApi[]): Html {
  const facets = apis.map(facetsOf);
  const select = (name: string, show = (value: string): string => value): Content => {
    const found = [...new Set(facets.flatMap((facet) => facet[name] ?? []))].filter(Boolean).sort();
    const options = (name === "lifecycle" ? lifecycles : found).map(
      (value) => markup`<option value="${value}">${shorten(show(value), 60)}</option>`,
    );
    return (
      options.length > 0 &&
      markup`<select name="${name}" aria-label="Filter by ${name}"><option value="">Any ${name}</option>${options}</select>\n`
    );
  };
  return markup`<form id="filters" role="search" autocomplete="off" hidden>
<div class="search"><input type="search" name="q" aria-label="Search" aria-keyshortcuts="/" placeholder="Search APIs, tags and owners" spellcheck="false"><kbd aria-hidden="true">/</kbd></div>
<div class="selects">${select("format", formatTitle)}${["lifecycle", "domain", "tag", "owner"].map((name) => select(name))}</div>
<p class="result"><span role="status"></span><button type="button" id="clear" hidden>Clear filters</button></p>
</form>`;
}

function row(api: SiteApi): Html {
  const { id, format, description = "", version, sunset_date, origin, tags = [], owners = [] } = api.entry;
  const shown = shorten(description, 240);
  const unseen = [...(api.entry.resource_types ?? []), shown === description ? "" : description];
  const notes = [formatTitle(format), origin, owners.join(", "), ...tags.map((tag) => `#${tag}`)];
  return markup`<li data-facets="${JSON.stringify(facetsOf(api))}" data-words="${unseen.join(" ")}"${sunset_date && markup` data-sunset="${sunset_date}"`}>
<div><a href="${link(pagePath(api.slug))}">${idOf(id)}</a>${shown && markup` <p>${prose(shown)}</p>`}
<div class="notes">${notes.map((note) => note && markup`<span>${note}</span> `)}</div></div>
<div class="state"><span class="version">${version ?? "unreleased"}</span> ${byLifecycle(api, chip)}${sunset_date && countdown(sunset_date)}</div>
</li>
`;
}

function endings(site: Site, apis: readonly SiteApi[]): Content {
  const dated = apis.flatMap(({ entry: { id, sunset_date: date }, lifecycle }) =>
    date && lifecycle !== "sunset" ? [{ id, date }] : [],
  );
  const soonest = dated.sort((a, b) => a.date.localeCompare(b.date)).slice(0, asideLength);
  const items = soonest.map(
    ({ id, date }) =>
      markup`<li>${apiLink(site, id, link)}<div class="notes">${time(date)} ${countdown(date)}</div></li>`,
  );
  return panel("Next sunsets", items);
}

function latestReleases(site: Site, apis: readonly SiteApi[]): Content {
  const dated = apis.flatMap(({ entry: { id }, releases }) =>
    releases.flatMap(({ date, version }) => (date ? [{ id, date, version }] : [])),
  );
  // One release for each API, and of one day's the highest.
  const newest = new Map(dated.sort((a, b) => a.date.localeCompare(b.date)).map((one) => [one.id, one]));
  const items = [...newest.values()]
    .sort((a, b) => b.date.localeCompare(a.date))
    .slice(0, asideLength)
    .map(
      ({ id, date, version }) =>
        markup`<li>${apiLink(site, id, link)}<div class="notes">${time(date)} <span>${version}</span></div></li>`,
    );
  return panel("Latest releases", items);
}

function panel(title: string, items: readonly Html[]): Content {
  return (
    items.length > 0 && markup`<section class="card panel"><h2>${title}</h2><ul>${items}</ul></section>\n`
  );
}
