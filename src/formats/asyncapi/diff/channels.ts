import { withoutLines } from "../../../model/api-id.ts";
import type { Located } from "../../../model/json.ts";
import type { Usage } from "../../../schema/types.ts";
import { namesIn } from "../../../schema/values.ts";
import type { Operation } from "../../format.ts";
import type { Channel, Flow } from "../contract.ts";
import { readServers } from "../read/servers.ts";
import type { Spec } from "../read/spec.ts";
import type { Comparison } from "./comparison.ts";
import { diffMessages } from "./messages.ts";
import { pairUp } from "./pairs.ts";
import { diffBindings, diffSecurity, type Subject } from "./servers.ts";

const clients = ["sends", "receives"] as const;

/** Operations are named as in version 3, by what the application does. */
function operationName({ address, id }: Channel, client: Usage["client"]): string {
  return `${client === "sends" ? "RECEIVE" : "SEND"} ${address ?? id}`;
}

export function operationsOf(channel: Channel): Operation[] {
  return clients.flatMap((client) => {
    const ids = channel.flows[client]?.operationIds;
    return ids ? [{ name: operationName(channel, client), ids }] : [];
  });
}

/** An operation's definition, its messages, and its channel's parameters. */
export function placesOf(channel: Channel, operation: string): (Located | undefined)[] {
  return clients.flatMap((client) => {
    const flow = operationName(channel, client) === operation ? channel.flows[client] : undefined;
    const parameters = channel.parameters.map(({ definition }) => definition);
    return flow ? [flow.at, ...flow.messages.map(({ at }) => at), ...parameters] : [];
  });
}

function subjectOf(channel: Channel): Subject {
  const address = channel.address ?? channel.id;
  const operations = clients
    .filter((client) => channel.flows[client])
    .map((client) => operationName(channel, client));
  return { name: `Channel \`${address}\``, place: `channel ${address}`, operations, at: channel.at };
}

export function diffChannels(
  before: Map<string, Channel>,
  after: Map<string, Channel>,
  comparison: Comparison,
  acrossLines = false,
): void {
  const only = (these: Map<string, Channel>, others: Map<string, Channel>): Channel[] =>
    [...these].filter(([key]) => !others.has(key)).map(([, channel]) => channel);
  const operationIds = ({ flows }: Channel): string[] =>
    clients.flatMap((client) => flows[client]?.operationIds ?? []);
  const { kept, removed, added } = pairUp(only(before, after), only(after, before), [
    (a, b) => a.id === b.id,
    (a, b) => operationIds(a).some((id) => operationIds(b).includes(id)),
    (a, b) => acrossLines && withoutLines(a.address ?? a.id) === withoutLines(b.address ?? b.id),
    (a, b) => a.address === undefined && b.address === undefined,
  ]);

  for (const { name, at, ...about } of removed.map(subjectOf)) {
    // A channel that no operation uses promises nothing that a client could have relied on.
    const impact = about.operations.length === 0 ? "safe" : undefined;
    comparison.report("channel-removed", {
      ...about,
      message: `${name} was removed`,
      at: { old: at },
      impact,
    });
  }
  for (const { name, at, ...about } of added.map(subjectOf)) {
    comparison.report("channel-added", { ...about, message: `${name} was added`, at: { new: at } });
  }
  for (const [old, channel] of kept) {
    if (old.address !== channel.address) reportMove(old, channel, comparison);
    diffChannel(old, channel, comparison);
  }
  for (const [key, old] of before) {
    const channel = after.get(key);
    if (channel) diffChannel(old, channel, comparison);
  }
}

function reportMove(before: Channel, after: Channel, comparison: Comparison): void {
  const { name, place, operations } = subjectOf(before);
  const isKnown = before.address !== undefined && after.address !== undefined;
  comparison.report("channel-address-changed", {
    message: `${name} now has ${after.address === undefined ? "no fixed address" : `the address \`${after.address}\``}`,
    place,
    operations,
    before: before.address,
    after: after.address,
    at: { new: comparison.after.member(after.at, "address") ?? after.at },
    impact: isKnown && operations.length > 0 ? undefined : "dangerous",
  });
}

function diffChannel(before: Channel, after: Channel, comparison: Comparison): void {
  const subject = subjectOf(after);
  diffParameters(before, after, subject, comparison);
  diffBindings(before.bindings, after.bindings, subject, comparison);
  diffCarriers(before, after, subject, comparison);

  for (const client of clients) {
    const [old, flow] = [before.flows[client], after.flows[client]];
    const operation = operationName(after, client);
    const about = { place: operation, operations: [operation] };
    const verb = client === "sends" ? "receives" : "sends";
    const where = `on \`${after.address ?? after.id}\``;
    if (old && flow)
      diffFlow(old, flow, client, { ...about, name: `\`${operation}\``, at: flow.at }, comparison);
    else if (old && !old.assumed) {
      const message = `The application no longer ${verb} ${where}`;
      comparison.report("channel-operation-removed", { ...about, message, at: { old: old.at } });
    } else if (flow && !flow.assumed) {
      const message = `The application now ${verb} ${where}`;
      comparison.report("channel-operation-added", { ...about, message, at: { new: flow.at } });
    }
  }
}

function diffFlow(
  before: Flow,
  after: Flow,
  client: Usage["client"],
  subject: Subject,
  comparison: Comparison,
): void {
  diffMessages(before, after, client, subject.place, comparison);
  diffSecurity(before.security, after.security, subject, comparison);
  diffBindings(before.bindings, after.bindings, subject, comparison);
  // Version 3 asks for ids, and a conversion makes them up.
  const lost = before.operationIds.filter((id) => !after.operationIds.includes(id));
  if (lost.length === 0 || comparison.before.major !== comparison.after.major) return;
  comparison.report("channel-operation-id-changed", {
    message: `${subject.name} no longer has the id \`${lost.join("`, `")}\``,
    place: subject.place,
    operations: subject.operations,
    before: lost,
    at: { new: after.at },
  });
}

function diffCarriers(
  before: Channel,
  after: Channel,
  { name, place, operations }: Subject,
  comparison: Comparison,
): void {
  if (!after.servers) return;
  // A server that is gone altogether, or has moved, is reported as that.
  const [old, current] = [readServers(comparison.before), readServers(comparison.after)];
  for (const url of before.servers ?? old.map((server) => server.url)) {
    if (after.servers.includes(url) || !current.some((server) => server.url === url)) continue;
    const message = `${name} is no longer on the server \`${url}\``;
    const at = { new: comparison.after.member(after.at, "servers") ?? after.at };
    comparison.report("channel-left-broker", { message, place, operations, before: url, at });
  }
}

/** A client spells out the address whether it sends or listens, so a parameter may never narrow. */
function diffParameters(before: Channel, after: Channel, subject: Subject, comparison: Comparison): void {
  if (before.parameters.length !== after.parameters.length) return;
  const usage: Usage = { direction: "request", client: "sends", encoding: "text" };
  const hasSchemas = comparison.before.major === 2 && comparison.after.major === 2;
  after.parameters.forEach(({ name, definition }, index) => {
    const old = parameterSchema(comparison.before, before.parameters[index]?.definition, hasSchemas);
    const schema = parameterSchema(comparison.after, definition, hasSchemas);
    const differences = comparison.compareSchemas({ schema: old }, { schema }, usage);
    for (const operation of subject.operations) {
      const use = {
        usage,
        operation,
        subject: `Parameter \`${name}\``,
        place: `${subject.place} parameter ${name}`,
      };
      comparison.schemaChanges.add(differences, use);
    }
  });
}

/** Version 3 keeps only `enum` and `default` of a parameter's schema, so only those are compared with it. */
function parameterSchema(spec: Spec, definition: Located | undefined, whole: boolean): Located | undefined {
  const schema = spec.major === 2 ? spec.get(definition, "schema") : definition;
  if (whole || !schema) return schema;
  const choices = namesIn(spec.items(schema, "enum").map(({ value }) => value));
  const fallback = spec.text(schema, "default");
  const value = {
    ...(choices.length > 0 && { enum: choices }),
    ...(fallback !== undefined && { default: fallback }),
  };
  return { ...schema, value };
}
