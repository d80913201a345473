import { isObject, type Located } from "../../../model/json.ts";
import type { Usage } from "../../../schema/types.ts";
import type { Channel, Flow } from "../contract.ts";
import { readMessages } from "./messages.ts";
import { readSecurity, serverUrl } from "./servers.ts";
import type { Spec } from "./spec.ts";

/** Channels by what a client knows them by: the address, whatever its parameters are called. */
export function readChannels(spec: Spec): Map<string, Channel> {
  const channels = new Map<string, Channel>();
  const byDefinition = new Map<unknown, Channel>();

  function add(id: string, at: Located): Channel {
    const address = spec.major === 2 ? id : spec.text(at, "address");
    const key = address?.replace(/\{[^{}]*\}/g, "{}") ?? `\0${id}`;
    const channel = channels.get(key) ?? readChannel(spec, id, address, at);
    channels.set(key, channel);
    for (const { value } of spec.chain(at).toReversed()) byDefinition.set(value, channel);
    return channel;
  }

  /** Two channels may share one definition, so the nearest step of the reference decides. */
  function channelOf(owner: Located | undefined, fallbackId: string): Channel {
    const reference = spec.member(owner, "channel");
    const known = spec.chain(reference).find(({ value }) => byDefinition.has(value));
    return byDefinition.get(known?.value) ?? add(fallbackId, reference ?? owner ?? spec.root);
  }

  const operations = spec.entries(spec.root, "operations");
  for (const [id, at] of spec.entries(spec.root, "channels")) {
    const channel = add(id, at);
    if (spec.major === 2) addVersion2Flows(spec, channel, at);
    else if (operations.length === 0) {
      const messages = spec.items(at, "messages");
      for (const client of ["sends", "receives"] as const) {
        addFlow(spec, channel, client, { at, messages }).assumed = true;
      }
    }
  }

  for (const [id, at] of spec.major === 3 ? operations : []) {
    // With no list of its own, an operation or a reply carries every message of its channel.
    const messagesOf = (owner: Located): Located[] =>
      spec.items(spec.member(owner, "messages") ? owner : spec.member(owner, "channel"), "messages");
    const [client, replier] =
      spec.text(at, "action") === "send"
        ? (["receives", "sends"] as const)
        : (["sends", "receives"] as const);
    addFlow(spec, channelOf(at, id), client, { at, id, messages: messagesOf(at) });
    const reply = spec.member(at, "reply");
    if (reply)
      addFlow(spec, channelOf(reply, `${id} reply`), replier, { at: reply, messages: messagesOf(reply) });
  }
  return channels;
}

function readChannel(spec: Spec, id: string, address: string | undefined, at: Located): Channel {
  const parameters = parameterNames(address).map((name) => {
    return { name, definition: spec.get(spec.get(at, "parameters"), name) };
  });
  const servers = spec.items(at, "servers").map((item) => {
    return serverUrl(
      spec,
      spec.major === 2 ? spec.get(spec.get(spec.root, "servers"), `${item.value}`) : item,
    );
  });
  const bindings = spec.get(at, "bindings");
  return {
    id,
    address,
    at,
    parameters,
    servers: servers.length > 0 ? servers : undefined,
    bindings,
    flows: {},
  };
}

export function parameterNames(address: string | undefined): string[] {
  return Array.from(address?.matchAll(/\{([^{}]*)\}/g) ?? [], ([, name]) => name as string);
}

/** Version 2 speaks for the client: under `publish` stands what the application receives. */
function addVersion2Flows(spec: Spec, channel: Channel, definition: Located): void {
  for (const [key, client] of [
    ["publish", "sends"],
    ["subscribe", "receives"],
  ] as const) {
    const at = spec.member(definition, key);
    if (!at || !isObject(at.value)) continue;
    const message = spec.member(at, "message");
    const id = spec.text(spec.layerWith(at, "operationId"), "operationId");
    addFlow(spec, channel, client, { at, id, messages: message ? [message] : [] });
  }
}

interface Operation {
  at: Located;
  id?: string;
  messages: Located[];
}

function addFlow(
  spec: Spec,
  channel: Channel,
  client: Usage["client"],
  { at, id, messages }: Operation,
): Flow {
  const bindings = at === channel.at ? undefined : spec.get(spec.layerWith(at, "bindings"), "bindings");
  const flow = (channel.flows[client] ??= { at, operationIds: [], messages: [], security: [], bindings });
  if (id !== undefined) flow.operationIds.push(id);
  flow.security.push(...readSecurity(spec, spec.layerWith(at, "security")));
  const known = new Set(flow.messages.map((message) => spec.follow(message.at)?.value));
  const added = messages.flatMap((place) => readMessages(spec, place));
  flow.messages.push(...added.filter((message) => !known.has(spec.follow(message.at)?.value)));
  return flow;
}
