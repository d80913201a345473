import type { Located } from "../../../model/json.ts";
import type { Security, Server } from "../contract.ts";
import { digest } from "../read/canonical.ts";
import type { Comparison } from "./comparison.ts";
import { pairUp } from "./pairs.ts";

export function diffServers(before: Server[], after: Server[], comparison: Comparison): void {
  const { kept, removed, added } = pairUp(before, after, [
    (a, b) => a.url === b.url && a.name === b.name,
    (a, b) => a.url === b.url,
    (a, b) => a.name === b.name,
  ]);
  const about = ({ name }: Server): Pick<Subject, "place" | "operations"> => ({
    place: `server ${name}`,
    operations: [],
  });
  for (const server of removed) {
    const message = `Server \`${server.name}\` (\`${server.url}\`) was removed`;
    comparison.report("broker-removed", {
      ...about(server),
      message,
      before: server.url,
      at: { old: server.at },
    });
  }
  for (const server of added) {
    const message = `Server \`${server.name}\` (\`${server.url}\`) was added`;
    comparison.report("broker-added", {
      ...about(server),
      message,
      after: server.url,
      at: { new: server.at },
    });
  }
  for (const [old, server] of kept) {
    const subject = { ...about(server), name: `Server \`${server.name}\``, at: server.at };
    if (old.url !== server.url) {
      comparison.report(
        old.protocol === server.protocol ? "broker-address-changed" : "broker-protocol-changed",
        {
          ...about(server),
          message: `${subject.name} moved from \`${old.url}\` to \`${server.url}\``,
          before: old.url,
          after: server.url,
          at: { new: server.at },
        },
      );
    }
    diffSecurity(old.security, server.security, subject, comparison);
    diffBindings(
      comparison.before.get(old.at, "bindings"),
      comparison.after.get(server.at, "bindings"),
      subject,
      comparison,
    );
  }
}

/** A server, channel, operation or message of the new version. */
export interface Subject {
  /** Starts a message. */
  name: string;
  place: string;
  operations: string[];
  at: Located;
}

export function diffSecurity(
  before: Security,
  after: Security,
  subject: Subject,
  comparison: Comparison,
): void {
  const admits = (security: Security, held: string[]): boolean =>
    security.some((needed) => needed.every((demand) => held.includes(demand)));
  const describe = (security: Security): string =>
    [...new Set(security.map((needed) => needed.map((demand) => `\`${demand}\``).join(" and ") || "nothing"))]
      .sort()
      .join(", or ");
  const isTighter = before.some((held) => !admits(after, held));
  if (!isTighter && after.every((held) => admits(before, held))) return;
  comparison.report(isTighter ? "broker-security-tightened" : "broker-security-relaxed", {
    message: `${subject.name} now asks clients for ${describe(after)}; before, for ${describe(before)}`,
    place: `${subject.place} security`,
    operations: subject.operations,
    before: describe(before),
    after: describe(after),
    at: { new: comparison.after.member(subject.at, "security") ?? subject.at },
  });
}

/** What a binding means is its protocol's affair. A first one is taken to describe what was already so. */
export function diffBindings(
  before: Located | undefined,
  after: Located | undefined,
  subject: Subject,
  comparison: Comparison,
): void {
  for (const protocol of Object.keys(before?.value ?? {}).filter((key) => !key.startsWith("x-"))) {
    const binding = comparison.after.member(after, protocol);
    const old = comparison.before.member(before, protocol) as Located;
    const digests = { before: digest(comparison.before, old), after: digest(comparison.after, binding) };
    if (digests.before === digests.after) continue;
    const change = {
      message: `${subject.name}: the \`${protocol}\` binding ${binding ? "changed" : "was removed"}`,
      place: `${subject.place} binding ${protocol}`,
      operations: subject.operations,
      at: binding ? { new: binding } : { old },
    };
    comparison.report("protocol-binding-changed", { ...change, ...digests }, `${old.file}#${old.pointer}`);
  }
}
