import type { Rule } from "../../model/change.ts";

/** The changes outside schemas. A request is what clients send, a response what they receive. */
export const changeRules = [
  {
    id: "channel-added",
    level: "safe",
    purpose: "A new channel, which no client depends on yet.",
    example: "`orders.cancelled` appears under `channels`.",
    cure: "Nothing: release it as a minor version.",
  },
  {
    id: "channel-removed",
    level: "breaking",
    purpose: "A channel is gone, so its clients send to nobody or wait for ever.",
    example: "`orders.created` is deleted.",
    cure: "Keep the channel until its clients have moved, or start a new API line.",
  },
  {
    id: "channel-address-changed",
    level: "breaking",
    purpose: "A channel has another address, and clients still use the old one.",
    example: "`address: orders.created` becomes `order.created`.",
    cure: "Add a channel for the new address, and serve both.",
  },
  {
    id: "channel-left-broker",
    level: "dangerous",
    purpose: "A channel is no longer offered on a server that stays.",
    example: "A channel gains `servers: [internal]`.",
    cure: "Make sure that no client uses the channel on that server.",
  },
  {
    id: "channel-operation-added",
    level: "safe",
    purpose: "The application now also sends, or also receives, on a channel.",
    example: "A channel with `subscribe` gains `publish`.",
    cure: "Nothing: release it as a minor version.",
  },
  {
    id: "channel-operation-removed",
    level: "breaking",
    purpose: "The application no longer sends, or no longer receives, on a channel.",
    example: "`action: receive` becomes `action: send`.",
    cure: "Keep the operation until its clients have moved.",
  },
  {
    id: "channel-operation-id-changed",
    level: "dangerous",
    purpose: "An operation lost its id, after which generated code names its methods.",
    example: "`onOrder` becomes `handleOrder`.",
    cure: "Keep the id, or tell those who generate code.",
  },
  {
    id: "request-message-added",
    level: "safe",
    purpose: "The application accepts one more kind of message.",
    example: "A `publish` operation's `oneOf` gains `CancelOrder`.",
    cure: "Nothing: release it as a minor version.",
  },
  {
    id: "request-message-removed",
    level: "breaking",
    purpose: "The application no longer accepts a kind of message that clients send.",
    example: "A `receive` operation drops `CancelOrder`.",
    cure: "Go on accepting it until clients have stopped sending it.",
  },
  {
    id: "response-message-added",
    level: "breaking",
    purpose: "The application sends a kind of message that its listeners do not know.",
    example: "A `send` operation gains `OrderRefunded`.",
    cure: "Send it on a new channel; if listeners must ignore unknown messages, lower this rule under `rules`.",
  },
  {
    id: "response-message-removed",
    level: "dangerous",
    purpose: "The application no longer sends a kind of message, for which a listener may wait.",
    example: "A `send` operation drops `OrderShipped`.",
    cure: "Make sure that no listener depends on it.",
  },
  {
    id: "message-content-type-changed",
    level: "breaking",
    purpose: "A message is encoded in another way.",
    example: "`application/json` becomes `application/cbor`.",
    cure: "Offer the new encoding on a new channel.",
  },
  {
    id: "message-correlation-changed",
    level: "breaking",
    purpose: "A message's correlation id moved, so requests and replies no longer match up.",
    example: "`$message.header#/id` becomes `$message.payload#/id`.",
    cure: "Keep the id where it was.",
  },
  {
    id: "protocol-binding-changed",
    level: "dangerous",
    purpose: "Settings of the protocol changed, which may matter to clients.",
    example: "An MQTT binding's `qos` goes from 1 to 0.",
    cure: "Check what the setting means for clients of that protocol.",
  },
  {
    id: "broker-added",
    level: "safe",
    purpose: "A new server.",
    example: "`staging` appears under `servers`.",
    cure: "Nothing: release it as a minor version.",
  },
  {
    id: "broker-removed",
    level: "dangerous",
    purpose: "A server is no longer listed, and clients may still connect to it.",
    example: "`eu` is deleted from `servers`.",
    cure: "Keep it running until its clients have moved.",
  },
  {
    id: "broker-address-changed",
    level: "dangerous",
    purpose: "A server has another host or path.",
    example: "`host: mq.example.com` becomes `broker.example.com`.",
    cure: "Keep the old address answering until clients have moved.",
  },
  {
    id: "broker-protocol-changed",
    level: "breaking",
    purpose: "A server speaks another protocol.",
    example: "`protocol: mqtt` becomes `kafka`.",
    cure: "Add a server for the new protocol, and keep the old one.",
  },
  {
    id: "broker-security-tightened",
    level: "breaking",
    purpose: "Credentials that a server or an operation accepted are no longer enough.",
    example: "A server with no `security` asks for SCRAM.",
    cure: "Offer the new scheme as an alternative first.",
  },
  {
    id: "broker-security-relaxed",
    level: "safe",
    purpose: "A server or an operation accepts more kinds of credentials, or asks for less.",
    example: "`security` gains a second scheme.",
    cure: "Check that it is meant.",
  },
] as const satisfies readonly Rule[];

export const lintRules = [
  {
    id: "channel-parameter-undefined",
    level: "error",
    purpose: "An address uses a parameter that its channel does not define.",
    example: "`users/{id}` with no `parameters`.",
    cure: "Define it under the channel's `parameters`.",
  },
  {
    id: "message-not-in-channel",
    level: "error",
    purpose: "An operation or a reply names a message that its channel does not carry.",
    example: "`messages` refers to a message of another channel.",
    cure: "Add the message to the channel, and refer to it there.",
  },
] as const satisfies readonly Rule[];

export type RuleId = (typeof changeRules)[number]["id"];
