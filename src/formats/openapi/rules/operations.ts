import type { Rule } from "../../../model/change.ts";

export const operationRules = [
  {
    id: "operation-added",
    level: "safe",
    purpose: "An operation or a webhook is new.",
    example: "`GET /invoices/{id}` is added.",
    cure: "Nothing: release it as a minor version.",
  },
  {
    id: "operation-removed",
    level: "breaking",
    purpose: "An operation or a webhook is gone, and clients that use it fail.",
    example: "`DELETE /invoices/{id}` is removed.",
    cure: "Mark it `deprecated` with an `x-sunset` date, and remove it after that day.",
  },
  {
    id: "operation-id-changed",
    level: "dangerous",
    purpose: "An `operationId` changed, and with it a method's name in generated clients.",
    example: "`listInvoices` becomes `getInvoices`.",
    cure: "Keep the old id, or announce the new name with the next version of each SDK.",
  },
  {
    id: "operation-deprecation-changed",
    level: "safe",
    purpose: "An operation is deprecated or restored, or its sunset moved. An earlier sunset is dangerous.",
    example: "`deprecated: true` is set, with `x-sunset: 2027-06-30`.",
    cure: "Give a sunset date in the future, and only ever postpone it.",
  },
  {
    id: "operation-stability-changed",
    level: "dangerous",
    purpose: "An `x-stability-level` fell, which withdraws a promise. A rise is safe.",
    example: "A stable operation is marked `alpha`.",
    cure: "Keep the level, and try the new design in a new operation.",
  },
  {
    id: "callback-added",
    level: "safe",
    purpose: "An operation can make a new request back to its caller.",
    example: "`POST /subscriptions` gains the callback `onExpiry`.",
    cure: "Nothing: release it as a minor version.",
  },
  {
    id: "callback-removed",
    level: "breaking",
    purpose: "A request that callers wait for is no longer made, or goes to another URL.",
    example: "The callback `onPaid` is removed.",
    cure: "Keep making the old callback beside the new one.",
  },
  {
    id: "security-tightened",
    level: "breaking",
    purpose:
      "Credentials that were enough no longer are: an alternative is gone, or needs another scheme or scope.",
    example: "`oauth: [read]` becomes `oauth: [read, admin]`.",
    cure: "List the new requirement as an alternative beside the old one.",
  },
  {
    id: "security-relaxed",
    level: "safe",
    purpose:
      "Other or fewer credentials are now enough. That breaks the receivers of a webhook or a callback.",
    example: "An API key is accepted as well as OAuth.",
    cure: "Check that the wider access is meant.",
  },
  {
    id: "security-scheme-changed",
    level: "breaking",
    purpose: "A scheme in use has another type, name or location, or lost a flow. A moved URL is dangerous.",
    example: "The API key moves from the header `X-Key` to the query.",
    cure: "Define a second scheme, and accept both.",
  },
  {
    id: "server-added",
    level: "safe",
    purpose: "The API has a new server URL.",
    example: "`https://eu.example.com/v1` is added to `servers`.",
    cure: "Nothing: release it as a minor version.",
  },
  {
    id: "server-removed",
    level: "dangerous",
    purpose: "A server URL is no longer listed, and clients that are set to it may be cut off.",
    example: "`https://api.example.com` becomes `https://api.example.net`.",
    cure: "Keep the old URL working until clients have moved.",
  },
  {
    id: "server-base-path-changed",
    level: "breaking",
    purpose: "A server has another base path, so the URL of every operation on it changed.",
    example: "`https://example.com/v1` becomes `https://example.com/v2`.",
    cure: "Keep a server at the old base path, or publish the new one as a new API line.",
  },
] as const satisfies readonly Rule[];
