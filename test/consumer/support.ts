import { expect } from "vitest";
import { type Choice, chooseEnding } from "../../src/consumer/choose.ts";
import { type ConsumerRequest, openConsumer } from "../../src/consumer/consumer.ts";
import type { Plan } from "../../src/consumer/plan/plan.ts";
import { planUpgrades } from "../../src/consumer/plan/upgrade.ts";
import { type Survey, surveyPins } from "../../src/consumer/survey.ts";
import { createNetwork } from "../../src/host/node-network.ts";
import type { Network } from "../../src/workspace/network.ts";
import { isWithin } from "../../src/workspace/paths.ts";
import { Tree } from "../../src/workspace/tree.ts";
import { testEnv } from "../support/repo.ts";
import { testHost } from "../support/run.ts";

export type Texts = Record<string, string | Buffer>;

class MemoryTree extends Tree {
  constructor(readonly texts: Texts) {
    super();
  }

  async files(folder = "") {
    return Object.keys(this.texts)
      .filter((file) => isWithin(file, folder))
      .sort();
  }

  async read(file: string) {
    return this.texts[file] === undefined ? undefined : Buffer.from(this.texts[file]);
  }
}

export const v1 = "proto/payments/ledger/v1";
export const v2 = "proto/payments/ledger/v2";

export function catalog(...modules: object[]) {
  return JSON.stringify({ version: 1, org: "acme", repo: "apis", modules }, null, 1);
}

export const usualCatalog = catalog(
  { id: v1, latest_stable: "v1.4.0", lifecycle: "deprecated", successor: v2, sunset_date: "2027-03-01" },
  { id: v2, latest_stable: "v2.1.0", latest_prerelease: "v2.2.0-beta.1", lifecycle: "stable" },
  { id: `${v1}0`, latest_stable: "v10.0.0", lifecycle: "stable" },
  { id: `${v1}beta1`, latest_prerelease: "v1.0.0-beta.1", lifecycle: "beta" },
  { id: "proto/payments/ledger-admin/v1", latest_stable: "v1.0.0", lifecycle: "stable" },
);

export const lock = (id = v1, ref = "v1.2.3") =>
  `version: 1\ndependencies:\n  ${id}:\n    repo: github.com/acme/apis\n    ref: ${ref}\n`;

/** It can reach only loopback, and keeps no cache. */
export function testNetwork(env: Record<string, string> = {}, overrides: Partial<Network> = {}) {
  const allows = ({ hostname }: URL) => hostname === "127.0.0.1";
  return createNetwork(
    { ...testEnv, ...env },
    { allows, cache: undefined, wait: async () => {}, ...overrides },
  );
}

export function open(files: Texts, request: Partial<ConsumerRequest> = {}, network = testNetwork()) {
  const tree = new MemoryTree({ "catalog/catalog.yaml": usualCatalog, ...files });
  return openConsumer({ tree, ...request }, testHost(), network);
}

export async function survey(files: Texts) {
  return surveyPins(await open(files));
}

export async function plan(files: Texts, choose: (survey: Survey) => Choice = chooseEnding) {
  const consumer = await open(files);
  return planUpgrades(consumer.tree, choose(await surveyPins(consumer)).upgrades);
}

/** Texts in which `«old¦new»` marks each edit, as they are before and after. */
export function sides(marked: Record<string, string>) {
  const side = (group: string) =>
    Object.fromEntries(
      Object.entries(marked).map(([file, text]) => [file, text.replace(/«([^¦»]*)¦([^»]*)»/g, group)]),
    );
  return { before: side("$1"), after: side("$2") };
}

export function applied(files: Texts, { edits }: Plan) {
  return { ...files, ...Object.fromEntries(edits.map(({ file, after }) => [file, after.toString()])) };
}

/** The plan makes the marked edits and no other, and a second one makes none. */
export async function expectEdits(marked: Record<string, string>, choose?: (survey: Survey) => Choice) {
  const { before, after } = sides(marked);
  const made = await plan(before, choose);
  expect(applied(before, made)).toEqual(after);
  if (!choose) expect((await plan(after)).edits).toEqual([]);
  return { ...made, commands: made.refresh.map(({ folder, command }) => `${folder}$ ${command.join(" ")}`) };
}
