import { bareComponents } from "../documents/bare-components.ts";
import { definitionsFrom } from "../documents/definitions.ts";
import { loadDocuments } from "../documents/load.ts";
import type { ApiSource, Checker, FormatContext } from "../format.ts";
import { diffChannels, operationsOf, placesOf } from "./diff/channels.ts";
import { Comparison } from "./diff/comparison.ts";
import { diffServers } from "./diff/servers.ts";
import { lintAsyncApi } from "./lint.ts";
import { readChannels } from "./read/channels.ts";
import { readServers } from "./read/servers.ts";
import { Spec } from "./read/spec.ts";

export function createChecker(context: FormatContext): Checker<{ source: ApiSource; spec: Spec }> {
  return {
    load: async (source, deadEnds) => ({
      source,
      spec: new Spec(await loadDocuments(source, context, deadEnds)),
    }),
    lint: ({ source, spec }) => lintAsyncApi(source, spec, context),
    diff({ spec: before }, { spec: after }) {
      const comparison = new Comparison(before, after);
      diffServers(readServers(before), readServers(after), comparison);
      const channels = readChannels(before);
      diffChannels(channels, readChannels(after), comparison, context.options.acrossLines);
      if (channels.size === 0)
        for (const { reason } of bareComponents(before.documents)) comparison.skip(reason);
      return comparison.outcome();
    },
    operations: ({ spec }) => [...readChannels(spec).values()].flatMap(operationsOf),
    definitions: async ({ spec }, operation) =>
      definitionsFrom(
        spec.documents,
        [...readChannels(spec).values()].flatMap((channel) => placesOf(channel, operation)),
      ),
  };
}
