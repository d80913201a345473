import type { PinReport } from "../model/ends.ts";
import type { ApiReport, Finding } from "../model/report.ts";
import type { Api } from "./api.ts";
import type { Run, Side } from "./start.ts";
import type { Subject } from "./subjects.ts";
import type { Target } from "./targets.ts";

export interface PinChange {
  /** Absent where the repository has no commit yet. */
  base?: Side;
  targets: readonly Target[];
  subjects: readonly Subject[];
}

export interface PinReview {
  pins: PinReport[];
  findings: Finding[];
}

/** What `check` is told of other repositories. `src/ends` supplies it, as that takes catalogs, which build on `check`. */
export interface Ends {
  /** Whether a target has pins. It asks nobody. */
  hasPins(run: Run, side: Side, target: Target): Promise<boolean>;
  reviewPins(run: Run, change: PinChange): Promise<PinReview | undefined>;
  /** Sets `consumers` on the APIs that break or are ending. */
  addConsumers(run: Run, base: Side | undefined, apis: ReadonlyMap<ApiReport, Subject>): Promise<void>;
}

/** A target with pins and no schema is a consumer, and no mistake. So is one that loses its last pin. */
export async function withoutConsumers(
  run: Run,
  base: Side,
  targets: readonly Target[],
  apis: readonly Api[],
  ends: Ends,
): Promise<Target[]> {
  const kept: Target[] = [];
  for (const target of targets) {
    const hasSchema = apis.some((api) => target.selects(api));
    if (
      hasSchema ||
      !((await ends.hasPins(run, run.head, target)) || (await ends.hasPins(run, base, target)))
    )
      kept.push(target);
  }
  return kept;
}
