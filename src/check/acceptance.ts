import type { Acceptance } from "../model/report.ts";
import type { Run } from "./start.ts";

/** Who has accepted this change or finding by its fingerprint. The head's settings are the ones that count. */
export function namedAcceptance(run: Run, fingerprint: string): Acceptance | undefined {
  const { file, values } = run.head.config.settings;
  const entries = (values.accept ?? []).filter((entry) => entry.fingerprint === fingerprint);
  const current = entries.find(({ until }) => until === undefined || until >= run.host.today);
  if (current) return { reason: current.reason, by: file };
  if (entries[0]) {
    run.notices.add(`The \`accept\` entry for ${fingerprint} in ${file} ran out on ${entries[0].until}.`);
  }
  return outsideAcceptance(run, fingerprint);
}

/** With no fingerprint: the acceptance, such as the label, that covers every break. */
export function outsideAcceptance(run: Run, fingerprint?: string): Acceptance | undefined {
  const found = run.request.acceptances?.find((acceptance) => acceptance.fingerprint === fingerprint);
  return found && { reason: found.reason, by: found.by };
}
