import type { Impact } from "../../../model/change.ts";
import { isBefore, type Lifecycle, lifecycles } from "../../../model/lifecycle.ts";
import { firstOf, numeral } from "../../../model/words.ts";
import { count, shorten } from "../../../report/plain.ts";
import { exampleCaption } from "../../../report/wording.ts";
import { type Content, type Html, markup, prose } from "../html.ts";
import type { Comparison, SiteApi, SiteChange, SiteRelease } from "../model.ts";
import type { Link } from "../places.ts";
import { fileLinks } from "./contract.ts";
import { chip, codeBlock, time } from "./parts.ts";

const impacts: Impact[] = ["breaking", "dangerous", "safe"];
const openReleases = 3;
const shownChanges = 200;

export function lifecycleTrack(api: SiteApi): Html {
  const firstAt = (step: Lifecycle): SiteRelease | undefined =>
    api.releases.find(({ lifecycle }) => lifecycle === step);
  const steps = lifecycles.map((step) => {
    const isAhead = isBefore(api.lifecycle, step);
    const reached = isAhead ? undefined : firstAt(step);
    const stated = { deprecated: isAhead ? undefined : api.deprecatedOn, sunset: api.entry.sunset_date };
    const date = (step === "deprecated" || step === "sunset" ? stated[step] : undefined) ?? reached?.date;
    const isReached = step === api.lifecycle || (!isAhead && (reached || date));
    return markup`<li class="${step}${isReached ? " reached" : ""}"${step === api.lifecycle && markup` aria-current="step"`}>${step} ${time(date)}</li>`;
  });
  return markup`<ol class="track" aria-label="Lifecycle" data-sunset="${api.entry.sunset_date}">${steps}</ol>`;
}

export function releasesSection(api: SiteApi, link: Link): Html {
  const { releases, entry } = api;
  const items = releases.map((release, index) => {
    const { version, date, lifecycle, comparison, contract, tag } = release;
    const isMove = lifecycle !== releases[index - 1]?.lifecycle;
    const isOpen = releases.length - index <= openReleases;
    const files = contract && contract.files.length > 0 && markup`<span>${fileLinks(contract, link)}</span>`;
    return markup`<li class="${lifecycle}" id="${version}"><details${isOpen && markup` open`}>
<summary><span class="version">${version}</span> ${isMove && chip(lifecycle)} <span class="tally">${tally(comparison)}</span> ${time(date)}</summary>
${announcement(release)}${changes(api, comparison)}
<div class="notes"><span>Tag <code>${tag}</code></span> ${files}</div>
</details></li>\n`;
  });
  const none = entry.version
    ? `The catalog lists ${entry.version}, but there is no release tag to show.`
    : "It has had no release yet.";
  return markup`<section aria-labelledby="releases"><h2 id="releases">Releases</h2>
${items.length > 0 ? markup`<ol class="card timeline">${items.reverse()}</ol>` : markup`<p class="card empty">${none}</p>`}
</section>`;
}

function tally(comparison: Comparison): Content {
  if (comparison.kind === "first") return "first release";
  if (comparison.kind !== "compared") return "not compared";
  if (comparison.changes.length === 0)
    return comparison.gaps.length > 0 ? "partly compared" : "same contract";
  return impacts.map((impact) => {
    const number = count(comparison.changes, (change) => change.impact === impact);
    return number > 0 && markup`<span class="${impact}">${numeral(number)} ${impact}</span> `;
  });
}

function announcement({ successor, sunset }: SiteRelease): Content {
  const parts = [
    sunset && markup`Sets the sunset date to ${time(sunset)}. `,
    successor && markup`Names <code>${successor}</code> as the successor.`,
  ];
  return (sunset ?? successor) && markup`<p>${parts}</p>`;
}

function changes(api: SiteApi, comparison: Comparison): Content {
  if (comparison.kind === "first") return false;
  if (comparison.kind === "not-compared") {
    return markup`<p class="gap">Its changes are not known. ${prose(comparison.reason)}</p>`;
  }
  if (comparison.kind === "left-out") {
    const reason = api.isOutside
      ? "Its schemas are in another repository."
      : "This site lists only newer changes.";
    return markup`<p class="quiet">${reason}</p>`;
  }
  const { since, isEdited, gaps } = comparison;
  const sorted = impacts.flatMap((impact) => comparison.changes.filter((change) => change.impact === impact));
  const rest = sorted.length - shownChanges;
  const same = isEdited
    ? `Its files were edited, and mean the same as in ${since}.`
    : `Its files are those of ${since}.`;
  return [
    sorted.length > 0
      ? markup`<ul class="changes">${sorted.slice(0, shownChanges).map(change)}</ul>`
      : markup`<p class="quiet">${same}</p>`,
    rest > 0 &&
      markup`<p class="quiet">And ${numeral(rest)} more, which <code>api-steward diff</code> lists.</p>`,
    gaps.map((gap) => markup`<p class="gap">Not checked: ${prose(gap)}</p>`),
  ];
}

function change({ impact, message, operations, excuse, example }: SiteChange): Html {
  const reach = firstOf(operations, 5, (operation) => `\`${operation}\``);
  const isSaid = operations.length === 1 && message.includes(operations[0] ?? "");
  return markup`<li><span class="impact ${impact}">${impact}</span><div>${prose(message)}
${reach && !isSaid && markup`<p class="quiet">In ${prose(reach)}</p>`}${excuse && markup`<p class="quiet">Allowed: ${prose(excuse)}</p>`}
${example && markup`<p class="quiet">${exampleCaption(example)}:</p>${codeBlock(shorten(example.json, 2000))}`}</div></li>\n`;
}
