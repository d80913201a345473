// Plays a workflow's jobs against the stand-in, with their conditions, permissions and inputs.
import fs from "node:fs";
import { expect } from "vitest";
import { parse } from "yaml";
import type { WorkflowEvent } from "../../support/github/events.ts";
import type { GitHub } from "../../support/github/server.ts";
import { Job } from "./job.ts";

interface Setting {
  vars?: object;
  secrets?: object;
  inputs?: object;
  env?: Record<string, string>;
  /** What actions/cache keeps between runs, by `restore-keys`. */
  caches?: Map<string, Buffer>;
  /** Sees each step of ours that ended. By default, it must have passed. */
  onStep?(step: Awaited<ReturnType<Job["step"]>>): void;
}

/** The templates use only what GitHub's expressions and JavaScript have in common. */
function evaluate(expression: string, context: object) {
  const names = {
    ...context,
    cancelled: () => false,
    format: (text: string, value: string) => text.replace("{0}", value),
  };
  const code = expression.replace(/^\$\{\{|\}\}$/g, "").replace(/\.(\w+-\w+)/g, '["$1"]');
  return new Function(...Object.keys(names), `return ${code}`)(...Object.values(names));
}

/** The repository's own workflow of that name, else the template. Gives the jobs that ran, each with the files that it uploaded. */
export async function play(github: GitHub, name: string, event: WorkflowEvent, setting: Setting = {}) {
  const own = event.repo.path(`.github/workflows/${name}`);
  const file = fs.existsSync(own) ? own : new URL(`../../../workflows-templates/${name}`, import.meta.url);
  const { on, jobs } = parse(fs.readFileSync(file, "utf8").replaceAll("$default-branch", "main"));
  expect(on).toHaveProperty(event.name);
  const { vars = {}, secrets = {}, inputs = {} } = setting;
  const needs: Record<string, { result: string }> = {};
  const context = { github: { event_name: event.name, ref: event.ref }, vars, secrets, inputs, needs };
  const ran: Record<string, string[]> = {};
  for (const [id, { if: condition = "true", permissions, steps }] of Object.entries<any>(jobs)) {
    needs[id] = { result: evaluate(condition, context) ? "success" : "skipped" };
    if (needs[id].result === "skipped") continue;
    ran[id] = [];
    if (!steps[0].uses.startsWith("actions/checkout")) continue;
    const ref = steps[0].with.ref && `refs/heads/${steps[0].with.ref}`;
    const job = await Job.start(github, event, { permissions, checkout: { ref } });
    const inJob = { ...context, github: { ...context.github, token: job.token }, runner: { temp: job.temp } };
    const uploaded = await playSteps(job, steps.slice(1), inJob, setting);
    if (uploaded) ran[id] = uploaded;
    else needs[id].result = "failure";
  }
  return ran;
}

/** Undefined where a step failed. */
async function playSteps(job: Job, steps: any[], context: object, { env, caches, onStep }: Setting) {
  const fill = (value: unknown) =>
    String(value).replace(/\$\{\{.*?\}\}/g, (part) => evaluate(part, context) ?? "");
  let uploaded: string[] = [];
  let cached: Record<string, string> | undefined;
  for (const step of steps.filter((step) => evaluate(step.if ?? "true", context))) {
    const inputs = Object.fromEntries(
      Object.entries(step.with ?? {}).map(([key, value]) => [key, fill(value)]),
    );
    const folder = /^\w+\/api-steward(.*)@/.exec(step.uses)?.[1];
    if (folder !== undefined) {
      const ended = await job.step({ uses: `.${folder}`, with: inputs, env });
      if (onStep) onStep(ended);
      else expect(ended.status, ended.log).toBe(0);
      if (ended.status !== 0) return undefined;
    } else if (step.uses.startsWith("actions/cache@")) {
      cached = inputs;
      const content = caches?.get(inputs["restore-keys"]!);
      if (content) fs.writeFileSync(inputs.path!, content);
    } else uploaded = fs.readdirSync(inputs.path!);
  }
  if (cached && fs.existsSync(cached.path!))
    caches?.set(cached["restore-keys"]!, fs.readFileSync(cached.path!));
  return uploaded;
}
