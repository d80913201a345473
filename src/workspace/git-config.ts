import type { Host } from "./host.ts";

/** Adds git settings through the environment, where they are neither stored nor seen in a process list. */
export function withGitConfig(env: Host["env"], settings: Record<string, string>): Host["env"] {
  const extended = { ...env };
  let count = Number(env.GIT_CONFIG_COUNT ?? 0);
  for (const [key, value] of Object.entries(settings)) {
    extended[`GIT_CONFIG_KEY_${count}`] = key;
    extended[`GIT_CONFIG_VALUE_${count++}`] = value;
  }
  return { ...extended, GIT_CONFIG_COUNT: String(count) };
}
