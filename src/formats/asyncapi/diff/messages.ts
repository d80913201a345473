import type { SchemaDifference, Usage } from "../../../schema/types.ts";
import type { Flow, Message } from "../contract.ts";
import { digest } from "../read/canonical.ts";
import type { Comparison } from "./comparison.ts";
import { pairUp } from "./pairs.ts";
import { diffBindings } from "./servers.ts";

const parts = ["headers", "payload"] as const;
type Part = (typeof parts)[number];

/** What a client sends may not narrow, and what it receives may not widen: neither the messages nor their set. */
export function diffMessages(
  before: Flow,
  after: Flow,
  client: Usage["client"],
  operation: string,
  comparison: Comparison,
): void {
  const direction = client === "sends" ? "request" : "response";
  const usageOf = (part: Part): Usage => ({
    direction,
    client,
    encoding: part === "headers" ? "text" : "json",
  });

  /** Undefined where they differ in a schema language that we cannot compare. */
  function compare(old: Message, message: Message, part: Part): readonly SchemaDifference[] | undefined {
    const [a, b] = [old[part], message[part]];
    if (a.dialect && b.dialect) return comparison.compareSchemas(a, b, usageOf(part));
    const isSame =
      a.format === b.format && digest(comparison.before, a.schema) === digest(comparison.after, b.schema);
    return isSame ? [] : undefined;
  }
  const keepsPromise = (old: Message, message: Message): boolean =>
    parts.every((part) => compare(old, message, part)?.every(({ impact }) => impact === "safe"));
  const isUnchanged = (old: Message, message: Message): boolean =>
    parts.every((part) => compare(old, message, part)?.length === 0);

  // An operation that names no message allows any.
  const [olds, messages] = [before, after].map((flow) =>
    flow.messages.length > 0 ? flow.messages : [anyMessage(flow)],
  ) as [Message[], Message[]];
  const { kept, removed, added } = pairUp(olds, messages, [
    (a, b) => a.names[0] !== undefined && a.names[0] === b.names[0] && isUnchanged(a, b),
    (a, b) => a.names.some((name) => b.names.includes(name)),
    isUnchanged,
    keepsPromise,
    (a, b) => (olds.length === 1 && messages.length === 1) || (a.names.length === 0 && b.names.length === 0),
  ]);

  const about = (message: Message): { place: string; operations: string[] } => ({
    place: [operation, "message", ...message.names.slice(0, 1)].join(" "),
    operations: [operation],
  });
  const verb = client === "sends" ? "accepted" : "sent";
  for (const old of removed) {
    const isCovered = client === "sends" && messages.some((message) => keepsPromise(old, message));
    const message = `${titleOf(old)} is no longer ${verb}${isCovered ? " by that name; another message admits it" : ""}`;
    const change = {
      ...about(old),
      message,
      before: old.names[0] ?? digest(comparison.before, old.at),
      at: { old: old.at },
    };
    comparison.report(`${direction}-message-removed`, { ...change, impact: isCovered ? "safe" : undefined });
  }
  for (const message of added) {
    const isCovered = client === "receives" && olds.some((old) => keepsPromise(old, message));
    const change = {
      ...about(message),
      after: message.names[0] ?? digest(comparison.after, message.at),
      at: { new: message.at },
    };
    const impact = isCovered ? "dangerous" : undefined;
    comparison.report(`${direction}-message-added`, {
      ...change,
      message: `${titleOf(message)} is now ${verb}`,
      impact,
    });
  }

  for (const [old, message] of kept) {
    const { place } = about(message);
    for (const part of parts) {
      const differences = compare(old, message, part);
      const subject = `${titleOf(message)} ${part}`;
      if (differences)
        comparison.schemaChanges.add(differences, {
          usage: usageOf(part),
          operation,
          subject,
          place: `${place} ${part}`,
        });
      else {
        const formats = [...new Set([old[part].format, message[part].format])].join(" and ");
        comparison.skip(
          `${subject} of ${operation} changed, and was not compared: only JSON Schema is, not ${formats}.`,
        );
      }
    }
    diffEnvelope(old, message, about(message), comparison);
  }
}

function anyMessage({ at }: Flow): Message {
  const body = { format: "application/schema", dialect: "draft-07" } as const;
  return { names: [], at, headers: body, payload: body };
}

function titleOf({ names: [name] }: Message): string {
  return name === undefined ? "Message" : `Message \`${name}\``;
}

function diffEnvelope(
  old: Message,
  message: Message,
  about: { place: string; operations: string[] },
  comparison: Comparison,
): void {
  const name = titleOf(message);
  const definition = comparison.after.follow(message.at) ?? message.at;
  const cause = `${definition.file}#${definition.pointer}`;
  const lineOf = (key: string): { new: Message["at"] } => ({
    new: comparison.after.member(message.at, key) ?? definition,
  });

  const [oldType, type] = [old, message].map(({ contentType }) =>
    contentType?.split(";")[0]?.trim().toLowerCase(),
  );
  if (oldType && type && oldType !== type) {
    const text = `${name} is now \`${type}\`, not \`${oldType}\``;
    const change = { ...about, message: text, before: oldType, after: type, at: lineOf("contentType") };
    comparison.report("message-content-type-changed", change, cause);
  }
  const [before, after] = [old.correlation, message.correlation];
  if (before !== undefined && before !== after) {
    const text = `${name} has its correlation id ${after ? `at \`${after}\`, not` : "no longer"} at \`${before}\``;
    const change = { ...about, message: text, before, after, at: lineOf("correlationId") };
    comparison.report(
      "message-correlation-changed",
      { ...change, impact: after ? undefined : "dangerous" },
      cause,
    );
  }
  diffBindings(old.bindings, message.bindings, { ...about, name, at: definition }, comparison);
}
