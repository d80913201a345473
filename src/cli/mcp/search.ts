import * as z from "zod";
import { searchApis } from "../../catalog/search.ts";
import { promiseOf } from "../../model/lifecycle.ts";
import { shorten } from "../../report/plain.ts";
import { defineTool, lifecycle, nextOffset, offset, pageOf, promise, warnings, words } from "./tool.ts";

const api = z.object({
  id: z.string().describe("An API id, or a URN."),
  format: z.string(),
  description: z.string().optional(),
  version: z.string().optional().describe("The latest. Absent where nothing is released."),
  lifecycle,
  promise,
  successor: z.string().optional(),
  sunset: z.string().optional().describe("The last day on which it is served."),
  owners: z.array(z.string()),
  packages: z.array(z.object({ kind: z.string(), name: z.string(), import: z.string().optional() })),
});

export const searchCatalog = defineTool({
  name: "search_catalog",
  title: "Search the API catalog",
  description:
    "Finds APIs by words in their id, description, tags and owners, best first. Gives each one's lifecycle, " +
    "latest version, successor and packages. With no query it lists them all.",
  input: z.strictObject({
    query: z.string().max(500).default("").describe("Each word must occur."),
    format: words.optional().describe("Such as openapi, proto, graphql or asyncapi."),
    lifecycle: lifecycle.optional(),
    limit: z.int().min(1).max(50).default(20),
    offset,
  }),
  output: z.object({ apis: z.array(api), total: z.int(), nextOffset, warnings }),

  async run({ query, format, lifecycle: wanted, limit, offset: start }, session) {
    const { directory, troubles, warnings: notes, consumer } = await session.upstream();
    const { today } = consumer.host;
    const { listings } = directory;
    // A catalog's API is listed for each of its latest versions, and under its URNs too.
    const ofCatalog = new Map(
      listings
        .toReversed()
        .flatMap((each) => (each.contract?.kind === "git" ? [[each.contract.api, each] as const] : [])),
    );
    const parts = query.toLowerCase().match(/\S+/g) ?? [];
    const found = [
      ...searchApis([...ofCatalog.keys()], { text: query }, today).flatMap(
        (each) => ofCatalog.get(each) ?? [],
      ),
      ...listings.filter(
        ({ id, contract }) =>
          contract?.kind !== "git" && parts.every((part) => id.toLowerCase().includes(part)),
      ),
    ].filter(
      (each) =>
        (wanted ?? each.lifecycle) === each.lifecycle &&
        (format?.toLowerCase() ?? each.format) === each.format,
    );
    const rows = found.map((listing) => {
      const listed = listing.contract?.kind === "git" ? listing.contract.api : undefined;
      const { description, owners = [] } = listed?.entry ?? {};
      const packages = listing.packages.map(({ kind, name, import: imported }) => ({
        kind,
        name,
        import: imported,
      }));
      const { id, version, successor, sunset } = listing;
      return {
        ...{
          id,
          format: listing.format,
          version,
          lifecycle: listing.lifecycle,
          successor,
          sunset,
          owners,
          packages,
        },
        description: description && shorten(description, 500),
        promise: promiseOf(listing.lifecycle, listing.line),
      };
    });
    const page = pageOf(rows, start, limit);
    return {
      apis: page.items,
      total: rows.length,
      nextOffset: page.nextOffset,
      warnings: [...troubles, ...notes],
    };
  },
});
