import type { Rule } from "../../model/change.ts";

const nothing = "Nothing: release it as a minor version.";

function addition(id: string, what: string, example: string): Rule {
  return {
    id,
    level: "safe",
    purpose: `${what} was added, which old clients ignore.`,
    example,
    cure: nothing,
  };
}

export const rules: readonly Rule[] = [
  {
    id: "proto-http-binding-changed",
    level: "breaking",
    purpose: "An RPC's HTTP method, path or body changed, so REST clients call what is no longer there.",
    example: '`get: "/v1/crates"` becomes `get: "/v1/boxes"`.',
    cure: "Keep the old binding under `additional_bindings`.",
  },
  {
    id: "proto-http-binding-removed",
    level: "breaking",
    purpose: "An RPC lost a `google.api.http` binding, so REST clients can no longer call it there.",
    example: '`get: "/v1/crates"` is deleted.',
    cure: "Keep the binding until the next API line.",
  },
  addition(
    "proto-http-binding-added",
    "An HTTP binding",
    '`additional_bindings { get: "/v1/boxes" }` is new.',
  ),
  addition("proto-message-added", "A message", "`message Pallet {}` is new."),
  addition("proto-field-added", "A field or an extension", "`string label = 4;` is new."),
  addition("proto-enum-added", "An enum", "`enum Size` is new."),
  addition("proto-enum-value-added", "An enum value", "`SIZE_LARGE = 3;` is new."),
  addition("proto-service-added", "A service", "`service DepotService` is new."),
  addition("proto-rpc-added", "An RPC", "`rpc ListCrates` is new."),
  {
    id: "proto-deprecated",
    level: "safe",
    purpose: "An element was marked as deprecated: it still works, and clients should move off it.",
    example: "A field gains `[deprecated = true]`.",
    cure: "Say in its comment what to use instead.",
  },
  {
    id: "proto-removal-allowed",
    level: "safe",
    purpose: "An element was removed, and the `breaking` section of buf.yaml does not count that as a break.",
    example: "Under `use: [WIRE]`, a field is deleted and its number reserved.",
    cure: "Nothing, unless generated code must keep building: then use the category PACKAGE or FILE.",
  },
  {
    id: "proto-go-package",
    level: "warning",
    purpose:
      "`go_package` is not the API's canonical import path, so Go code cannot import the released module.",
    example: "`go_package` names the application's repository, not the one that the API is released from.",
    cure: "Set `go_package` to the path in the message.",
  },
];
