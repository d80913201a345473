import * as z from "zod";
import { withoutCredentials } from "../../catalog/remote/access.ts";
import { chooseEnding, chooseLine, chooseUpdates, mayBreak } from "../../consumer/choose.ts";
import { compareContracts } from "../../consumer/impact/compare.ts";
import { type ComparedUpgrade, planUpgrades } from "../../consumer/plan/upgrade.ts";
import { surveyPins } from "../../consumer/survey.ts";
import { StewardError } from "../../model/errors.ts";
import { pinRow } from "../consumer/pin-text.ts";
import { fileDiffs } from "../consumer/plan-text.ts";
import { defineTool, lifecycle, nextOffset, offset, pageOf, warnings, words } from "./tool.ts";

const place = { file: z.string(), line: z.int() };
const mention = z.object({ ...place, text: z.string() });
const release = z.object({
  id: z.string(),
  version: z.string().optional(),
  lifecycle,
  sunset: z.string().optional(),
});

const pin = z.object({
  id: z.string(),
  version: z.string().nullable(),
  lifecycle: lifecycle.nullable().describe("Null where no catalog lists it."),
  sunset: z.string().nullable(),
  daysLeft: z.number().nullable(),
  target: release.nullable().describe("The successor of an ending API, or else a later version of its line."),
  problem: z.string().optional(),
  overridden: z.boolean(),
  operationIds: z.array(z.string()).optional(),
  uses: z.array(z.object({ ...place, version: z.string().optional() })),
});

export const listPins = defineTool({
  name: "list_pins",
  title: "List the pinned APIs",
  description:
    "Lists the APIs that this repository uses, each with its version, lifecycle, days left and upgrade target.",
  input: z.strictObject({ offset }),
  output: z.object({ pins: z.array(pin), total: z.int(), nextOffset, warnings }),

  async run(input, session) {
    session.repository();
    const { pins, troubles, warnings } = await surveyPins(await session.consumer(), true);
    const { items, nextOffset } = pageOf(pins.map(pinRow), input.offset);
    return { pins: items, total: pins.length, nextOffset, warnings: [...troubles, ...warnings] };
  },
});

const change = z.object({
  rule: z.string(),
  impact: z.enum(["breaking", "dangerous"]),
  message: z.string(),
  operations: z.array(z.string()),
  mentions: z.array(mention).describe("Lines here that name what changed, counted in the edited files."),
});

const step = z.object({
  kind: z.enum(["add", "update", "upgrade"]),
  from: release.optional(),
  to: release,
  renames: z.array(z.object({ ecosystem: z.string(), from: z.string(), to: z.string() })),
  leftovers: z.array(mention).describe("Lines that would still have an old name."),
  impact: z
    .object({
      state: z
        .enum(["compared", "partial", "unknown"])
        .describe("Only when compared is the list of changes whole."),
      changes: z.array(change),
    })
    .optional(),
});

export const planUpgrade = defineTool({
  name: "plan_upgrade",
  title: "Plan an upgrade",
  description:
    "Works out how to move pins to their successors: the diff of each file, what breaks, and the lines that mention " +
    "it. With no input it plans for every deprecated or sunset pin. It writes nothing: `command` carries the plan out.",
  input: z.strictObject({
    api: words.optional().describe("One pin, as list_pins names it."),
    to: words
      .optional()
      .describe("A line such as v2, or `latest` to stay in the line. By default the successor."),
  }),
  output: z.object({
    command: z.array(z.string()).describe("The program and its arguments."),
    steps: z.array(step),
    files: z.array(z.object({ file: z.string(), diff: z.string() })),
    refresh: z.array(z.object({ lockFile: z.string(), folder: z.string(), command: z.array(z.string()) })),
    left: z.array(z.object({ id: z.string(), reason: z.string() })).describe("The pins that stay."),
    warnings,
  }),

  async run({ api, to }, session) {
    session.repository();
    const line = to === "latest" ? undefined : to;
    if (line !== undefined && api === undefined)
      throw new StewardError("A line needs an `api`. Name the pin.");
    const consumer = await session.consumer();
    const survey = await surveyPins(consumer);
    const choose = to === "latest" ? chooseUpdates : chooseEnding;
    const { upgrades, left } = api && line ? chooseLine(survey, api, line) : choose(survey, api);
    const compared: ComparedUpgrade[] = [];
    for (const each of upgrades)
      compared.push({
        ...each,
        comparison: mayBreak(each) ? await compareContracts(consumer, each) : undefined,
      });
    const { steps, edits, refresh, warnings } = await planUpgrades(consumer.tree, compared);
    const verb =
      to === "latest" ? ["update", api] : ["upgrade", api ?? "--eol", ...(line ? ["--to", line] : [])];
    const named = (["catalog", "config", "settings"] as const).flatMap((flag) =>
      session.options[flag] ? [`--${flag}`, withoutCredentials(session.options[flag])] : [],
    );
    return {
      command: ["api-steward", ...verb, ...named].filter((word) => word !== undefined),
      steps,
      files: fileDiffs(edits),
      refresh,
      left: left.map(({ status, reason }) => ({ id: status.pin.id, reason })),
      warnings: [...survey.warnings, ...warnings, ...steps.flatMap(({ impact }) => impact?.warnings ?? [])],
    };
  },
});
