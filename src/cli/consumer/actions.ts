import path from "node:path";
import { type Choice, chooseEnding, chooseLine, chooseUpdates, mayBreak } from "../../consumer/choose.ts";
import type { Consumer } from "../../consumer/consumer.ts";
import { planAdd, SunsetError } from "../../consumer/plan/add.ts";
import { writeEdits } from "../../consumer/plan/apply.ts";
import { planBuild } from "../../consumer/plan/build.ts";
import type { Plan } from "../../consumer/plan/plan.ts";
import { type ComparedUpgrade, planUpgrades } from "../../consumer/plan/upgrade.ts";
import { isSunset, type Survey, surveyPins } from "../../consumer/survey.ts";
import { StewardError } from "../../model/errors.ts";
import { printAnswer } from "../answer.ts";
import type { CatalogOptions } from "../lookup/context.ts";
import { withConsumer } from "./open.ts";
import { outdatedLines, pinRow, treeLines } from "./pin-text.ts";
import { builtLine, fileDiffs, planLines } from "./plan-text.ts";

interface Options extends CatalogOptions {
  dryRun?: boolean;
  impact?: boolean;
  generate?: boolean;
  to?: string;
  eol?: boolean;
  reporter?: "text" | "markdown";
}

export async function ls(options: Options): Promise<void> {
  const { root, pins, troubles, warnings } = await withConsumer(options, async (consumer, root) => ({
    root,
    ...(await surveyPins(consumer, true)),
  }));
  const rows = pins.map(pinRow);
  const lines = options.quiet
    ? rows.map(({ id }) => id)
    : treeLines(path.basename(root), rows, options.verbose);
  printAnswer(options, { json: { pins: rows }, lines, warnings: [...troubles, ...warnings] });
}

export async function outdated(options: Options): Promise<void> {
  const { pins, troubles, warnings } = await withConsumer(options, (consumer) => surveyPins(consumer));
  const problems = [
    ...troubles,
    ...pins.flatMap(({ pin, problem }) => (problem ? [`${pin.id}: ${problem}`] : [])),
  ];
  const unlisted = pins.flatMap(({ pin, listing }) =>
    listing ? [] : [`Nothing lists ${pin.id}, so it was not checked.`],
  );
  process.exitCode = problems.length > 0 ? 2 : pins.some(isSunset) ? 1 : 0;
  const shown = (options.quiet ? pins.filter(isSunset) : pins).map(pinRow);
  printAnswer(options, {
    json: { ok: process.exitCode === 0, pins: pins.map(pinRow) },
    lines: options.quiet && shown.length === 0 ? [] : outdatedLines(shown),
    warnings: [...problems, ...(options.quiet && !options.json ? [] : [...warnings, ...unlisted])],
  });
}

export async function add(api: string, options: Options): Promise<void> {
  try {
    await carryOut(options, async (consumer) => ({
      plan: await planAdd(consumer, api),
      idle: "It is pinned already.",
    }));
  } catch (error) {
    if (!(error instanceof SunsetError)) throw error;
    process.exitCode = 1;
    printAnswer(options, { json: { ok: false, error: { message: error.message } }, lines: [error.message] });
  }
}

export function update(api: string | undefined, options: Options): Promise<void> {
  return move(options, (survey) => chooseUpdates(survey, api), "No pin has a later version in its line.");
}

export function upgrade(api: string | undefined, options: Options): Promise<void> {
  const { to, eol } = options;
  if (api === undefined && !eol) {
    throw new StewardError("Name an API, as in `upgrade proto/payments/ledger/v1 --to v2`, or give --eol.");
  }
  const choose = (survey: Survey): Choice =>
    api !== undefined && to !== undefined ? chooseLine(survey, api, to) : chooseEnding(survey, api);
  return move(options, choose, "Nothing was upgraded.", true);
}

export function build(options: Options): Promise<void> {
  return carryOut(options, async (consumer) => {
    const { built, ...plan } = await planBuild(consumer);
    const outcome = {
      plan,
      json: { apis: built },
      lines: built.map(builtLine),
      idle: "No build file had to change.",
    };
    const lacking = built.filter((each) => each.outcome === "generate");
    if (lacking.length === 0 || options.dryRun || options.generate === false) return outcome;
    const { generateLacking } = await import("../codegen/build.ts");
    const { generated, lines, warnings } = await generateLacking(consumer, options, lacking);
    return {
      ...outcome,
      plan: { ...plan, warnings: [...plan.warnings, ...warnings] },
      json: { apis: built, generated },
      lines: [...outcome.lines, ...lines],
    };
  });
}

function move(
  options: Options,
  choose: (survey: Survey) => Choice,
  idle: string,
  blocksOnSunset = false,
): Promise<void> {
  return carryOut(options, async (consumer) => {
    const survey = await surveyPins(consumer);
    const { upgrades, left } = choose(survey);
    const compared: ComparedUpgrade[] = [];
    for (const each of upgrades) {
      const comparer =
        options.impact && mayBreak(each) ? await import("../../consumer/impact/compare.ts") : undefined;
      compared.push({ ...each, comparison: await comparer?.compareContracts(consumer, each) });
    }
    const plan = await planUpgrades(consumer.tree, compared);
    const stays = left.map(({ status, reason }) => ({ id: status.pin.id, reason }));
    const warnings = [
      ...survey.warnings,
      ...stays.map(({ id, reason }) => `${id} stays. ${reason}`),
      ...plan.warnings,
    ];
    const isBlocked = blocksOnSunset && left.some(({ status }) => isSunset(status));
    const markdown = options.reporter === "markdown" && plan.steps.length > 0;
    const describer = markdown ? await import("../../github/upgrades/text/describe.ts") : undefined;
    return {
      plan: { ...plan, warnings },
      description: describer?.describePlan(plan, consumer.host.today),
      json: { left: stays },
      idle: survey.pins.length > 0 ? idle : "No API is pinned here.",
      isBlocked,
    };
  });
}

interface Outcome {
  plan: Plan;
  json?: object;
  lines?: string[];
  /** In place of the plan's usual lines. */
  description?: string[];
  /** What to say where no file changes. */
  idle: string;
  isBlocked?: boolean;
}

async function carryOut(options: Options, work: (consumer: Consumer) => Promise<Outcome>): Promise<void> {
  const dryRun = options.dryRun === true;
  const {
    plan,
    json,
    lines = [],
    description,
    idle,
    isBlocked = false,
  } = await withConsumer(options, async (consumer, root) => {
    const outcome = await work(consumer);
    if (!dryRun) await writeEdits(root, outcome.plan.edits);
    return outcome;
  });
  process.exitCode = isBlocked ? 1 : 0;
  const { steps, edits, refresh, warnings } = plan;
  const files = options.json ? fileDiffs(edits) : [];
  const all = [...warnings, ...steps.flatMap(({ impact }) => impact?.warnings ?? [])];
  printAnswer(options, {
    json: { ok: !isBlocked, dryRun, ...json, steps, files, refresh },
    lines: options.quiet
      ? []
      : [
          ...lines,
          ...(edits.length > 0 || steps.some(({ from }) => from)
            ? (description ?? planLines(plan, options))
            : [idle]),
        ],
    warnings: options.quiet && !options.json && !isBlocked ? [] : all,
  });
}
