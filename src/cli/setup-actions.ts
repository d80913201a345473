import fs from "node:fs/promises";
import { createHost } from "../host/node-host.ts";
import { ConfigError, StewardError } from "../model/errors.ts";
import { plural } from "../model/words.ts";
import { findIdentity, usualCanonicalRepo } from "../setup/identity.ts";
import { planMigration } from "../setup/migration.ts";
import { type Plan, planApp, planCanonical, planConfig, planPlain } from "../setup/plans.ts";
import { Site } from "../setup/site.ts";
import { surveySite } from "../setup/survey.ts";
import { type Remark, validateConfiguration } from "../setup/validation.ts";
import { writeFileAtomically, writeNewFile } from "../workspace/write.ts";
import type { SetupOptions } from "./setup-command.ts";

const host = createHost({ env: process.env });

function siteOf({ config, settings }: SetupOptions): Site {
  return new Site({ cwd: process.cwd(), configFile: config, settingsFile: settings }, host);
}

/** `blocking` lines are printed even with --quiet. */
function print(options: SetupOptions, json: object, lines: string[], blocking: string[] = []): void {
  const text = [...blocking, ...(options.quiet ? [] : lines)].map(
    (line) => `${line.replace(/\p{Cc}/gu, " ")}\n`,
  );
  process.stdout.write(options.json ? `${JSON.stringify(json, null, 2)}\n` : text.join(""));
}

export async function validateConfig(options: SetupOptions): Promise<void> {
  const { files, ...validation } = await validateConfiguration(siteOf(options));
  const { valid, errors, warnings } = validation;
  const linesOf = (remarks: Remark[], level: string): string[] =>
    remarks.map(({ file, line, message }) => `${file}${line ? `:${line}` : ""}: ${level}: ${message}`);
  const verdict = valid
    ? `Configuration is valid: ${files.join(", ")}.`
    : `Configuration is invalid: ${plural(errors.length, "error")}.`;
  print(options, validation, [...linesOf(warnings, "warning"), verdict], linesOf(errors, "error"));
  process.exitCode = valid ? 0 : 6;
}

export async function migrateConfig(options: SetupOptions): Promise<void> {
  const site = siteOf(options);
  const file = await site.apxFile();
  const shown = site.shown(file);
  if (!(await site.has(file))) {
    throw new ConfigError("No such file. `api-steward config init` writes one.", { file: shown });
  }
  const original = await fs.readFile(site.absolute(file));
  const { from, to, changes, content } = await planMigration(shown, original);
  const result = { migrated: content !== undefined, from_version: from, to_version: to, changes };
  if (!content) return print(options, result, [`${shown} is already at version ${to}. No migration needed.`]);

  let backup = `${file}.bak`;
  for (let count = 1; !(await writeNewFile(site.absolute(backup), original)); count++)
    backup = `${file}.bak.${count}`;
  await writeFileAtomically(site.absolute(file), content);
  print(options, { ...result, backup: site.shown(backup) }, [
    ...changes.map(({ field, detail }) => `${field}: ${detail}`),
    `${shown} is now at version ${to}. The original is in ${site.shown(backup)}.`,
  ]);
}

export async function initConfig(options: SetupOptions): Promise<void> {
  const site = siteOf(options);
  const outcome = await apply(site, planConfig(site.newApxFile(), await findIdentity(site, options)));
  const [file] = outcome.kept;
  if (file !== undefined) {
    throw new StewardError("It already exists, and was kept. Check it with `api-steward config validate`.", {
      file,
    });
  }
  printOutcome(options, outcome);
}

export async function init(
  options: SetupOptions,
  kind: "plain" | "canonical" | { app: string },
): Promise<void> {
  const site = siteOf(options);
  // An app's `repo` names the repository that it submits to.
  const found = await findIdentity(site, options, typeof kind === "object" ? usualCanonicalRepo : undefined);
  const survey = await surveySite(site, host);
  const plan =
    typeof kind === "object"
      ? planApp(survey, found, site.pathOf(kind.app.replaceAll("\\", "/")))
      : (kind === "plain" ? planPlain : planCanonical)(survey, found);
  const faults =
    survey.fault === undefined ? [] : [`The configuration that was kept is invalid. ${survey.fault}`];
  const next = survey.apx ? [] : ["Next, `api-steward workflows sync` writes the workflows."];
  printOutcome(options, await apply(site, { ...plan, notes: [...plan.notes, ...faults, ...next] }));
}

interface Outcome {
  created: string[];
  kept: string[];
  notes: string[];
}

async function apply(site: Site, { files, notes }: Plan): Promise<Outcome> {
  const outcome: Outcome = { created: [], kept: [], notes };
  for (const [file, text] of Object.entries(files)) {
    outcome[(await writeNewFile(site.absolute(file), text)) ? "created" : "kept"].push(site.shown(file));
  }
  return outcome;
}

function printOutcome(options: SetupOptions, outcome: Outcome): void {
  print(options, { ok: true, ...outcome }, [
    ...outcome.created.map((file) => `created ${file}`),
    ...outcome.kept.map((file) => `kept    ${file} (it already exists)`),
    ...outcome.notes,
  ]);
}
