import { type ConsumerRecord, pinsOf, usesOf } from "../../src/ends/consumers/record.ts";
import { type BranchInput, openDefaultBranch } from "./default-branch.ts";
import type { TaskContext } from "./main.ts";
import type { ScanOutput } from "./scan.ts";

export type IndexInput = BranchInput & Pick<ScanOutput, "surveyed"> & { last?: ConsumerRecord };

interface IndexOutput {
  record: ConsumerRecord;
  /** The addresses of the catalogs and contracts that were asked for. */
  asked: string[];
}

/** Reads what the default branch pins, and which of those APIs' operations it names. */
export async function index(input: IndexInput, { folder }: TaskContext): Promise<IndexOutput> {
  const { place, upstream, surveyed, last } = input;
  const { base, consumer, asked } = await openDefaultBranch(input, folder);
  const pins = surveyed?.commit === base.commit ? surveyed.pins : await pinsOf(consumer);
  const uses = await usesOf(consumer, pins, last?.commit === base.commit ? last.named : undefined);
  const name = `${place.owner}/${place.repo}`;
  return {
    record: { name, isPrivate: upstream.isPrivate, commit: base.commit, ...uses },
    asked: [...(surveyed?.asked ?? []), ...asked],
  };
}
