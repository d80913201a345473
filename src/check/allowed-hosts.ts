import type { Run } from "./start.ts";

/** Whether one entry of `allow-hosts` allows all that another does. */
function covers(wide: string, narrow: string): boolean {
  const name = narrow.replace(/:\d+$/, "");
  return wide === narrow || wide === name || (wide.startsWith("*.") && name.endsWith(wide.slice(1)));
}

/** The hosts that both the settings and whoever runs the check allow. */
export function cappedHosts({ host, notices }: Run, entries: readonly string[]): readonly string[] {
  if (!host.allowHosts) return entries;
  const cap = host.allowHosts.map((entry) => entry.toLowerCase());
  return entries.flatMap((given) => {
    const entry = given.toLowerCase();
    if (cap.some((limit) => covers(limit, entry))) return [entry];
    const part = cap.filter((limit) => covers(entry, limit));
    if (part.length === 0)
      notices.add(
        `\`allow-hosts\` names \`${given}\`, which this server's operator does not allow. The action and the command line can fetch from it.`,
      );
    return part;
  });
}
