import { statSync } from "node:fs";
import path from "node:path";
import { getInput } from "@actions/core";
import { StewardError } from "../model/errors.ts";
import type { Command, FailOn } from "../model/report.ts";

export interface CheckInputs {
  /** Absolute. */
  cwd: string;
  targets: string[];
  against?: string;
  failOn?: FailOn;
  configFile?: string;
  settingsFile?: string;
  /** Absolute. */
  sarifFile?: string;
  upstreamToken?: string;
}

export function readCheckInputs(workspace: string): CheckInputs {
  const cwd = readWorkingDirectory(workspace);
  const sarifFile = optional("sarif-file");
  return {
    cwd,
    targets: readPaths(),
    against: optional("against"),
    failOn: oneOf("fail-on", ["breaking", "dangerous", "never"]),
    configFile: optional("config"),
    settingsFile: optional("settings"),
    sarifFile: sarifFile && path.resolve(cwd, sarifFile),
    upstreamToken: takeToken("upstream-token"),
  };
}

/** Absolute. */
export function readWorkingDirectory(workspace: string): string {
  const cwd = workingDirectory(workspace);
  if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
    throw new StewardError(
      `The input working-directory is \`${getInput("working-directory")}\`, which is not a folder. ` +
        "Give a path from the workspace, and run actions/checkout before this step.",
    );
  }
  return cwd;
}

/** Which comment is this step's, or undefined where it is to leave comments alone. */
export function readCommentKey(command: Command, workspace: string): string | undefined {
  if (oneOf("comment", ["auto", "never"]) === "never") return undefined;
  const folder = path.relative(workspace, workingDirectory(workspace)).replaceAll(path.sep, "/");
  const place = folder ? `${command}:${folder}` : command;
  return optional("comment-key") ?? [place, ...readPaths()].join(" ");
}

/** Takes the token out of the environment, which rulesets' functions and buf plugins can read. */
export function takeToken(name = "token"): string | undefined {
  const token = optional(name);
  Reflect.deleteProperty(process.env, `INPUT_${name.toUpperCase()}`);
  return token;
}

export function readPaths(): string[] {
  return getInput("paths")
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean);
}

function workingDirectory(workspace: string): string {
  return path.resolve(workspace, getInput("working-directory").replaceAll("\\", "/"));
}

export function optional(name: string): string | undefined {
  return getInput(name) || undefined;
}

export function oneOf<const Choice extends string>(name: string, choices: Choice[]): Choice | undefined {
  const value = optional(name);
  const choice = choices.find((candidate) => candidate === value?.toLowerCase());
  if (value === undefined || choice) return choice;
  throw new StewardError(`The input ${name} is \`${value}\`. Use one of: ${choices.join(", ")}.`);
}
