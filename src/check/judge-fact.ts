import type { ChangeFact, Impact } from "../model/change.ts";
import { fingerprintOf } from "../model/fingerprint.ts";
import type { Change, FailOn, Finding } from "../model/report.ts";
import { defaultFailOn } from "../workspace/config/config.ts";
import { namedAcceptance, outsideAcceptance } from "./acceptance.ts";
import type { AgedFinding } from "./examine.ts";
import { isImpact } from "./rules.ts";
import type { Run } from "./start.ts";
import type { Subject } from "./subjects.ts";

/** The API on which a fact is judged. */
interface Case {
  run: Run;
  subject: Subject;
  id: string;
  /** Its promise forbids breaks. */
  isGuarded: boolean;
}

export function judgeChange({ run, subject, id, isGuarded }: Case, fact: ChangeFact): Change {
  const { rule, exempt, file, line, side, operations, example } = fact;
  const level = subject.judge.settings.values.rules?.[rule];
  const impact = isImpact(level) ? level : fact.impact;
  const fingerprint = fingerprintOf(id, fact);
  const failOn = failOnOf(run, subject);
  const offends =
    isGuarded && !exempt && (impact === "breaking" || (impact === "dangerous" && failOn === "dangerous"));
  const named = impact === "safe" ? undefined : namedAcceptance(run, fingerprint);
  const accepted = named ?? (offends ? outsideAcceptance(run) : undefined);
  const blocked = offends && !accepted && failOn !== "never";
  const isPolicy = run.request.command === "policy check";
  const mode = impact === "breaking" ? fact.setting : undefined;
  const setting = mode ?? (isPolicy && offends ? stricterSetting(fact, impact) : undefined);
  const message = fact.isDefaultSetting && !isPolicy ? fact.message : withSetting({ ...fact, setting });
  return {
    rule,
    protocol: fact.protocol,
    impact,
    blocked,
    accepted,
    exempt,
    setting,
    message,
    file,
    line,
    side,
    fingerprint,
    operations,
    example,
  };
}

/** What makes a change offend that the format's own mode lets pass. */
function stricterSetting(fact: ChangeFact, impact: Impact): string | undefined {
  if (impact === "dangerous") return "fail-on: dangerous";
  return impact === fact.impact ? undefined : `rules.${fact.rule}: ${impact}`;
}

function failOnOf({ request }: Run, { judge }: Subject): FailOn {
  if (request.command === "diff") return "never";
  // Whatever fails a pull request, only a break asks for a new line.
  if (request.command === "semver suggest") return "breaking";
  return request.failOn ?? judge.settings.values["fail-on"] ?? defaultFailOn;
}

/** Empty where the settings switch the rule off. */
export function judgeFinding(
  { run, subject, id }: Pick<Case, "run" | "id"> & { subject: Pick<Subject, "judge"> },
  fact: AgedFinding,
): Finding[] {
  const { check, rule, setting, file, line, acceptable } = fact;
  const level = rule === "schema-unreadable" ? undefined : subject.judge.settings.values.rules?.[rule];
  if (level === "off") return [];
  const severity = level === undefined || isImpact(level) ? fact.severity : level;
  const fingerprint = fingerprintOf(id, fact);
  const accepted = acceptable && namedAcceptance(run, fingerprint);
  const age = run.request.command === "policy check" ? "new" : fact.age;
  const blocked = severity === "error" && age === "new" && !accepted;
  const preexisting = age === "old" || undefined;
  const message = withSetting(fact);
  return [
    {
      check,
      rule,
      severity,
      blocked,
      preexisting,
      setting,
      message,
      file,
      line,
      fingerprint,
      acceptable,
      accepted,
    },
  ];
}

/** In `policy check`, a change that breaks a setting is a violation, with the verdict that it has as a change. */
export function asViolation(change: Change): Finding[] {
  const { rule, blocked, accepted, setting, message, file, line, fingerprint } = change;
  if (setting === undefined) return [];
  const severity = blocked || accepted ? "error" : "warning";
  return [
    {
      check: "policy",
      rule,
      severity,
      blocked,
      setting,
      message,
      file,
      line,
      side: change.side === "old" ? "old" : undefined,
      fingerprint,
      acceptable: true,
      accepted,
    },
  ];
}

function withSetting({ message, setting }: { message: string; setting?: string }): string {
  if (setting === undefined || message.includes(setting.split(":")[0] ?? "")) return message;
  return message.replace(/\.?$/, (stop) => ` (\`${setting}\`)${stop}`);
}
