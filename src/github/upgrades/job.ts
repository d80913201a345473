import type { Consumer } from "../../consumer/consumer.ts";
import type { Plan } from "../../consumer/plan/plan.ts";
import type { Checkout } from "../clone/checkout.ts";
import type { Repository } from "../repository.ts";
import type { StaleLock } from "./state.ts";

/** What the action and the bot give to `keepUpgrades`. */
export interface UpgradeJob {
  github: Repository;
  /** Whom `github` writes as. */
  login: string;
  repositoryUrl: string;
  checkout: Checkout;
  /** The default branch, as it is on the remote. */
  base: { branch: string; commit: string };
  /** Opened on the base's commit. */
  consumer: Consumer;
  /** Runs the package managers on a tree that has the plan's edits. Absent where none may run. */
  refreshLocks?(tree: string, plan: Plan): Promise<{ tree: string; staleLocks: StaleLock[] }>;
}

/** What became of one pull request or issue. */
export interface Outcome {
  api: string;
  kind: "upgrade" | "update" | "issue";
  /** `edited`: someone has committed to its branch. `waiting`: for a limit, or for the next run. */
  status: "created" | "updated" | "unchanged" | "edited" | "declined" | "waiting" | "closed" | "failed";
  url?: string;
  /** Why it waits or failed. */
  reason?: string;
}

/** One of our pull requests or issues, as GitHub has it. */
export interface Thread {
  number: number;
  url: string;
  title: string;
  body: string;
  isOpen: boolean;
}

export type Done = Omit<Outcome, "api" | "kind"> & { warnings?: string[] };
