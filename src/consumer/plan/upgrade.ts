import type { Tree } from "../../workspace/tree.ts";
import type { Upgrade } from "../choose.ts";
import { Draft } from "../draft/draft.ts";
import type { Move, Package } from "../ecosystems/ecosystem.ts";
import type { Comparison, Declared } from "../impact/impact.ts";
import { withMentions } from "../impact/mentions.ts";
import { moveInApiYaml } from "../pins/api-yaml.ts";
import { moveInApxYaml, moveInLock } from "../pins/apx.ts";
import type { PinUse } from "../pins/pin.ts";
import { findLeftovers } from "./leftovers.ts";
import { movePackage } from "./move-package.ts";
import { finishPlan, type Plan, type Step } from "./plan.ts";
import { scopeOf } from "./scope.ts";

/** An upgrade, with what its two contracts say where they were asked for. */
export interface ComparedUpgrade extends Upgrade {
  comparison?: Comparison;
}

/** Works out every edit, and writes nothing. The same tree and upgrades give the same plan. */
export async function planUpgrades(tree: Tree, upgrades: readonly ComparedUpgrade[]): Promise<Plan> {
  const draft = await Draft.open(tree);
  const warnings: string[] = [];
  const done = [];
  for (const upgrade of upgrades) {
    const { pin, from, to } = upgrade;
    for (const use of new Map(pin.uses.map((each) => [each.file, each])).values()) {
      if (use.override === undefined) await movePin(draft, use, upgrade);
      else if (use.source === "apx.lock")
        warnings.push(`${use.file} takes ${pin.id} from ${use.override}, so its folder was left alone.`);
    }
    const scope = scopeOf(upgrade);
    const renames: Step["renames"] = [];
    const moves = movesOf(upgrade);
    for (const move of moves) {
      if (await movePackage(draft, move, scope, (message) => warnings.push(message)))
        renames.push(...renamesOf(move));
    }
    for (const lost of from.packages.filter((old) => !moves.some((move) => move.from.name === old.name))) {
      warnings.push(`${to.id} has no package to take the place of ${lost.name}.`);
    }
    if (to.lifecycle !== "stable" && upgrade.kind === "upgrade")
      warnings.push(`${to.id} is ${to.lifecycle}.`);
    done.push({ upgrade, scope, moves, renames });
  }

  // Lines are counted once all edits are made.
  const steps: Step[] = [];
  for (const { upgrade, scope, moves, renames } of done) {
    const { kind, pin, from, to, comparison } = upgrade;
    steps.push({
      kind,
      from: {
        id: pin.id,
        version: pin.version,
        lifecycle: from.lifecycle,
        sunset: from.sunset,
        note: from.note,
      },
      to: { id: to.id, version: to.version, lifecycle: to.lifecycle, sunset: to.sunset },
      operationIds: pin.operationIds,
      renames,
      leftovers: await findLeftovers(draft, moves, scope),
      impact: comparison && (await withMentions(comparison, draft, moves, scope)),
    });
  }
  return finishPlan(draft, steps, warnings);
}

async function movePin(draft: Draft, { source, file }: PinUse, { pin, from, to }: Upgrade): Promise<void> {
  if (source === "apx.lock") await moveInLock(draft, file, from, to);
  if (source === "apx.yaml") await moveInApxYaml(draft, file, from, to);
  if (source === "api.yaml") await moveInApiYaml(draft, file, pin.id, to.id);
}

function movesOf({ from, to, comparison }: ComparedUpgrade): Move[] {
  const [before, after] = comparison?.declared ?? [];
  return from.packages.flatMap((old) => {
    const akin = to.packages.filter(({ kind }) => kind === old.kind);
    const spoken = akin.filter(({ language }) => language === old.language);
    const heir =
      akin.find(({ name }) => name === old.name) ??
      spoken.find(({ framework }) => framework === old.framework) ??
      spoken.find(({ framework = "any" }) => framework === "any") ??
      (akin.length === 1 && from.packages.filter(({ kind }) => kind === old.kind).length === 1
        ? akin[0]
        : undefined);
    if (!heir) return [];
    const move = { from: old, to: heir };
    const declared = { from: asDeclared(old, before), to: asDeclared(heir, after) };
    if (!declared.from.isDeclared || !declared.to.isDeclared) return [move];
    // A jar may hold either the canonical package or the one that the schema names.
    return old.kind === "proto" || declared.from.import === old.import ? [declared] : [move, declared];
  });
}

function asDeclared(listed: Package, declared: Declared | undefined): Package {
  const name =
    listed.kind === "proto" ? declared?.package : listed.kind === "maven" ? declared?.javaPackage : undefined;
  return name ? { ...listed, import: name, isDeclared: true } : listed;
}

function renamesOf({ from, to }: Move): Step["renames"] {
  const pairs = new Map([
    [from.name, to.name],
    [from.import, to.import],
  ]);
  return [...pairs].flatMap(([old, next]) =>
    old && next && old !== next ? [{ ecosystem: from.kind, from: old, to: next }] : [],
  );
}
