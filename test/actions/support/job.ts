// Does what the runner and actions/checkout do around a step.
import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { expect } from "vitest";
import { parse } from "yaml";
import type { WorkflowEvent } from "../../support/github/events.ts";
import type { GitHub } from "../../support/github/server.ts";
import { readOnly, type Permissions } from "../../support/github/tokens.ts";
import { Folder, testEnv } from "../../support/repo.ts";
import { readStep } from "./step.ts";
import { barePath, node24, releasedTree, thrift } from "./tree.ts";

const exec = promisify(execFile);

export interface JobOptions {
  permissions?: Permissions;
  /** The inputs of actions/checkout. `ref` is a full ref or a commit. */
  checkout?: { ref?: string; depth?: number; persistCredentials?: boolean; sparse?: string; origin?: string };
}

export interface StepOptions {
  /** A folder of the action's repository. */
  uses?: string;
  with?: Record<string, string>;
  env?: Record<string, string | undefined>;
  tree?: string;
  /** A program that starts the step, with its arguments. */
  under?: string[];
}

export class Job {
  readonly #home = new Folder();
  readonly workspace = this.#home.path("work");
  readonly temp = this.#home.path("temp");
  readonly toolCache = this.#home.path("tools");
  readonly token: string;
  readonly #mayRead: boolean;

  constructor(
    readonly github: GitHub,
    readonly event: WorkflowEvent,
    permissions: Permissions = { contents: "read", "pull-requests": "write" },
  ) {
    this.token = github.issueToken(event.isReadOnly ? readOnly(permissions) : permissions);
    this.#mayRead = permissions.contents !== undefined;
    this.#home.write({ "temp/event.json": event.payload });
    fs.mkdirSync(this.workspace);
  }

  static async start(github: GitHub, event: WorkflowEvent, { permissions, checkout }: JobOptions = {}) {
    const job = new Job(github, event, permissions);
    await job.#checkout(checkout);
    return job;
  }

  get #credentials() {
    return Buffer.from(`x-access-token:${this.token}`).toString("base64");
  }

  async git(...args: string[]) {
    return (await exec("git", args, { cwd: this.workspace, env: testEnv })).stdout.trim();
  }

  async #checkout({
    ref,
    depth = 1,
    persistCredentials = false,
    sparse,
    origin,
  }: JobOptions["checkout"] = {}) {
    const { event } = this;
    const source = ref ?? event.ref;
    const local = source
      .replace("refs/heads/", "refs/remotes/origin/")
      .replace("refs/pull/", "refs/remotes/pull/");
    const refspecs = [
      ...(depth === 0 ? ["+refs/heads/*:refs/remotes/origin/*", "+refs/tags/*:refs/tags/*"] : []),
      source.startsWith("refs/") ? `+${ref ?? event.sha}:${local}` : source,
    ];
    const flags = [...(depth === 0 ? [] : [`--depth=${depth}`]), ...(sparse ? ["--filter=blob:none"] : [])];
    const url = origin ?? event.repo.url;
    const login = `[http "${this.github.url}/"]\n\textraheader = AUTHORIZATION: basic ${this.#credentials}\n`;
    // Straight from the folder where the server would allow it, which takes a third of the processes.
    const isDirect = !origin && !sparse && this.#mayRead;
    await this.git("init", "--quiet", "--template=");
    const config = path.join(this.workspace, ".git/config");
    const remote = `[remote "origin"]\n\turl = ${url}\n\tfetch = +refs/heads/*:refs/remotes/origin/*\n`;
    fs.appendFileSync(config, remote + login);
    await this.git(
      ...(isDirect ? ["-c", `url.file://${event.repo.dir}.insteadOf=${url}`] : []),
      "fetch",
      "--no-tags",
      "--prune",
      "--no-recurse-submodules",
      ...flags,
      "origin",
      ...refspecs,
    );
    if (sparse) await this.git("sparse-checkout", "set", sparse);
    const branch = source.startsWith("refs/heads/") ? ["-B", source.slice("refs/heads/".length)] : [];
    await this.git("checkout", "--force", ...branch, local);
    if (!persistCredentials) fs.writeFileSync(config, fs.readFileSync(config, "utf8").replace(login, ""));
  }

  async step({ uses = ".", with: given = {}, env, tree = releasedTree, under = [] }: StepOptions = {}) {
    const folder = path.join(tree, uses);
    const action = parse(fs.readFileSync(path.join(folder, "action.yml"), "utf8"));
    expect(action.runs.using).toBe("node24");
    expect(Object.keys(action.inputs)).toEqual(expect.arrayContaining(Object.keys(given)));
    const inputs = Object.entries<any>(action.inputs).map(([name, input]) => [
      `INPUT_${name.toUpperCase()}`,
      given[name] ?? input.default?.replace("${{ github.token }}", this.token) ?? "",
    ]);
    const files = { output: path.join(this.temp, randomUUID()), summary: path.join(this.temp, randomUUID()) };
    for (const file of Object.values(files)) fs.writeFileSync(file, "");

    const callsBefore = this.github.calls.length;
    const options = { cwd: this.workspace, maxBuffer: 2 ** 26 };
    // What is timed, and the tests of a release's own tree, start exactly as on a runner.
    const start = under.length === 0 && tree === releasedTree ? thrift : { flags: [], env: {} };
    const variables = { ...this.#environment(files), ...start.env, ...Object.fromEntries(inputs), ...env };
    const [program, ...args] = [...under, node24, ...start.flags, path.join(folder, action.runs.main)];
    const ended = await exec(program, args, {
      ...options,
      env: variables,
    }).catch((error) => error);
    const step = readStep(ended.code ?? ended.signal ?? 0, ended.stdout + ended.stderr, files);
    expect(Object.keys(action.outputs)).toEqual(expect.arrayContaining(Object.keys(step.outputs)));
    for (const secret of [this.token, this.#credentials])
      expect(step.log + step.summary).not.toContain(secret);
    return { ...step, calls: this.github.calls.slice(callsBefore), job: this };
  }

  #environment(files: { output: string; summary: string }) {
    const { event, github } = this;
    return {
      PATH: barePath,
      HOME: this.#home.dir,
      GIT_CONFIG_NOSYSTEM: "1",
      CI: "true",
      GITHUB_ACTIONS: "true",
      GITHUB_SERVER_URL: github.url,
      GITHUB_API_URL: github.apiUrl,
      GITHUB_REPOSITORY: event.repo.name,
      GITHUB_EVENT_NAME: event.name,
      GITHUB_EVENT_PATH: path.join(this.temp, "event.json"),
      GITHUB_REF: event.ref,
      GITHUB_SHA: event.sha,
      GITHUB_RUN_ID: "7",
      GITHUB_WORKSPACE: this.workspace,
      GITHUB_OUTPUT: files.output,
      GITHUB_STEP_SUMMARY: files.summary,
      RUNNER_TEMP: this.temp,
      RUNNER_TOOL_CACHE: this.toolCache,
      npm_config_registry: `${github.url}/no-registry`,
    };
  }
}

/** The usual workflow: checkout, and one step. */
export async function runWorkflow(
  github: GitHub,
  event: WorkflowEvent,
  options: JobOptions & StepOptions = {},
) {
  return (await Job.start(github, event, options)).step(options);
}
