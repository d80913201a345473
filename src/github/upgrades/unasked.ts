import type { Consumer } from "../../consumer/consumer.ts";
import { hasUpgradeSettings } from "../../consumer/opt-in.ts";

/**
 * What is owed to a repository that has started no run itself, as with the bot. `withdrawal`: its last pin is gone,
 * and what was opened for that still has to be closed.
 */
export async function dueUnasked(
  { config, pinFiles, tree }: Consumer,
  isFork: boolean,
): Promise<"upgrades" | "withdrawal" | "nothing"> {
  const { file, values } = config.settings;
  // A fork gets its upgrades from its parent, unless it asks.
  if (!(values.upgrades?.enabled ?? !isFork)) return "nothing";
  const isOptedIn =
    pinFiles.apx.some(({ source }) => source === "apx.lock") ||
    pinFiles.apiYamls.length > 0 ||
    hasUpgradeSettings((await tree.text(file)) ?? "");
  if (isOptedIn) return "upgrades";
  // Pins in apx.yaml alone may be the action's.
  return pinFiles.apx.length > 0 ? "nothing" : "withdrawal";
}
