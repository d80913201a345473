import { type ConsumerRecord, pinsOf, usesOf } from "../../src/ends/consumers/record.ts";
import { type BranchInput, openDefaultBranch } from "./default-branch.ts";
import type { TaskContext } from "./main.ts";
import type { ScanOutput } from "./scan.ts";

export type IndexInput = BranchInput & Pick<ScanOutput, "surveyed"> & { last?: ConsumerRecord };

/** Reads what the default branch pins, and which of those APIs' operations it names. */
export async function index(input: IndexInput, { folder }: TaskContext): Promise<ConsumerRecord> {
  const { place, upstream, surveyed, last } = input;
  const { base, consumer } = await openDefaultBranch(input, folder);
  const pins = surveyed?.commit === base.commit ? surveyed.pins : await pinsOf(consumer);
  const uses = await usesOf(consumer, pins, last?.commit === base.commit ? last.named : undefined);
  return {
    name: `${place.owner}/${place.repo}`,
    isPrivate: upstream.isPrivate,
    commit: base.commit,
    ...uses,
  };
}
