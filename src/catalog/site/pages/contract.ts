import path from "node:path";
import { numeral } from "../../../model/words.ts";
import { type Content, type Html, markup } from "../html.ts";
import type { Contract, ContractFile, SiteApi } from "../model.ts";
import type { Link } from "../places.ts";
import { highlight } from "./highlight.ts";
import { codeBlock, sourceUrl } from "./parts.ts";

export function contractSection(api: SiteApi, link: Link): Html {
  return markup`<section aria-labelledby="contract"><h2 id="contract">Contract</h2>
${api.contract ? contractBody(api, api.contract, link) : absence(api)}
</section>`;
}

function absence(api: SiteApi): Html {
  const source = sourceUrl(api);
  const reason = api.isOutside
    ? "Its schemas are in another repository."
    : "Its schemas could not be read for this site.";
  return markup`<p class="card empty">${reason} ${source && markup`<a href="${source}" rel="noreferrer">Open the source</a>`}</p>`;
}

function contractBody({ releases, entry }: SiteApi, contract: Contract, link: Link): Content {
  const own = contract.files.filter(({ isOwn }) => isOwn);
  const reached = contract.files.filter(({ isOwn }) => !isOwn);
  const when =
    releases.length > 0
      ? `As released in ${entry.version}.`
      : "As it is in the repository, with no release tag.";
  const files = own.map((file, index) => {
    const { path: name, size, shown } = file;
    const raw = anchor(contract, file, link, shown?.isWhole ? "Open the file" : "Open the whole file");
    const body = shown && codeBlock(highlight(name, shown.text));
    return markup`<details class="card file"${index === 0 && markup` open`}>
<summary><code>${name}</code> <span class="quiet">${size < 1000 ? `${size} B` : `${numeral(Math.round(size / 1000))} kB`}</span></summary>
${body}<p>${raw}</p></details>\n`;
  });
  return [
    markup`<p class="quiet">${when}</p>`,
    files,
    reached.length > 0 &&
      markup`<p class="quiet">It also uses ${reached.map((file, index) => [index > 0 && ", ", anchor(contract, file, link, file.path)])}.</p>`,
    contract.withheld.map(
      (file) => markup`<p class="quiet"><code>${file}</code> holds data, and is not published.</p>`,
    ),
  ];
}

/** One release's own files, by their short names. */
export function fileLinks(contract: Contract, link: Link): Content {
  const own = contract.files.filter(({ isOwn }) => isOwn);
  const links = own
    .slice(0, 8)
    .map((file) => [anchor(contract, file, link, path.posix.basename(file.path)), " "]);
  return [links, own.length > links.length && `and ${numeral(own.length - links.length)} more`];
}

function anchor({ folder }: Contract, { publishedAs }: ContractFile, link: Link, text: string): Html {
  return markup`<a href="${link(`${folder}/${publishedAs}`)}">${text}</a>`;
}
