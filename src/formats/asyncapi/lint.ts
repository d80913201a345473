import type { Located } from "../../model/json.ts";
import { lintDocuments } from "../documents/lint/lint.ts";
import type { Problem } from "../documents/lint/problem.ts";
import type { ApiSource, FormatContext, LintOutcome } from "../format.ts";
import { createAmender } from "./lint-amendments.ts";
import { parameterNames } from "./read/channels.ts";
import type { Spec } from "./read/spec.ts";
import type { lintRules } from "./rules.ts";

type Fault = [rule: (typeof lintRules)[number]["id"], message: string, at: Located];

export function lintAsyncApi(api: ApiSource, spec: Spec, context: FormatContext): Promise<LintOutcome> {
  const { documents } = spec;
  const problems = [...undefinedParameters(spec), ...foreignMessages(spec)].map(
    ([rule, message, at]): Problem => {
      const document = { value: documents.wholeFile(at.file), file: at.file, pointer: "" };
      return { rule, severity: "error", message, document, pointer: at.pointer, line: documents.lineOf(at) };
    },
  );
  return lintDocuments({
    api,
    documents,
    context,
    version: `async${spec.major}`,
    problems,
    amend: createAmender(spec),
  });
}

// Redocly has no rules for these two demands of the specification.

function* undefinedParameters(spec: Spec): Generator<Fault> {
  for (const [id, channel] of spec.entries(spec.root, "channels")) {
    const address = spec.major === 2 ? id : spec.text(channel, "address");
    // Version 2 puts a query in the name, as `{?since,limit}`, which is no parameter of the channel.
    for (const name of parameterNames(address).filter((written) => /^[\w-]+$/.test(written))) {
      if (spec.member(spec.get(channel, "parameters"), name)) continue;
      yield [
        "channel-parameter-undefined",
        `The address \`${address}\` uses \`${name}\`, which \`parameters\` does not define.`,
        channel,
      ];
    }
  }
}

function* foreignMessages(spec: Spec): Generator<Fault> {
  const operations = spec.items(spec.root, "operations");
  for (const owner of [
    ...operations,
    ...operations.flatMap((operation) => spec.member(operation, "reply") ?? []),
  ]) {
    const channel = spec.member(owner, "channel");
    const carried = new Set(spec.items(channel, "messages").map((message) => spec.follow(message)?.value));
    for (const message of channel ? spec.items(owner, "messages") : []) {
      if (carried.has(spec.follow(message)?.value)) continue;
      yield [
        "message-not-in-channel",
        "The message is not one of those that the operation's channel lists.",
        message,
      ];
    }
  }
}
