import { type Protocol, protocols } from "../../idl/model.ts";
import { targetsNamed } from "../../idl/targets/registry.ts";
import { loadTypeMux } from "../../idl/typemux/load.ts";
import { mergeAnnotations } from "../../idl/typemux/yaml-annotations.ts";
import { SchemaError } from "../../model/errors.ts";
import type { ApiSource, Checker, FormatContext } from "../format.ts";
import { configurationOf } from "./configuration.ts";
import { Contracts } from "./contracts.ts";
import { diffProtocol } from "./diff.ts";
import { lint } from "./lint.ts";

export function createChecker(context: FormatContext): Checker<Contracts> {
  const { protocols: chosen, judgedBy } = context.options;
  return {
    load,
    lint: async (contracts) => ({ findings: await lint(contracts) }),
    async diff(before, after) {
      // A change cannot excuse itself by dropping a protocol from the configuration.
      const served = (judgedBy === "old" ? before : after).protocols;
      const judged = chosen ? protocols.filter((protocol) => chosen.includes(protocol)) : served;
      if (judged.length === 0)
        return {
          changes: [],
          skipped: [{ check: "breaking", reason: "--protocol names none of this schema's protocols." }],
        };
      if (chosen) context.notice(`Of what TypeMUX generates, only ${judged.join(" and ")} was compared.`);
      // Types with no service are nothing that OpenAPI's engine compares, and the other engines do.
      const isLeftToOthers = judged.length > 1 && before.schema.services.length === 0;
      const outcomes = await Promise.all(
        judged.map((protocol) => diffProtocol(protocol, before, after, context)),
      );
      return {
        changes: outcomes.flatMap(({ changes }) => changes),
        skipped: outcomes.flatMap(({ skipped = [] }, index) =>
          isLeftToOthers && judged[index] === "openapi" ? [] : skipped,
        ),
      };
    },
  };
}

async function load({ tree, path, annotations }: ApiSource): Promise<Contracts> {
  const { file = path, project, fault } = await configurationOf(tree, path);
  if (fault) throw new SchemaError(fault.reason, fault.position ?? { file });
  try {
    const schema = await loadTypeMux(tree, path);
    await mergeAnnotations(schema, tree, project?.annotations ?? annotations ?? []);
    const generated = targetsNamed(project?.to ?? []).map(({ name }) => name);
    const served: Protocol[] = protocols.filter((protocol) => generated.includes(protocol));
    return new Contracts(schema, served.length > 0 ? served : protocols);
  } catch (error) {
    throw error instanceof SchemaError ? withColumn(error) : error;
  }
}

/** A finding has a line and no column, so its message says it. */
function withColumn({ reason, position: { column, ...position }, others }: SchemaError): SchemaError {
  return new SchemaError(
    column === undefined ? reason : `Column ${column}: ${reason}`,
    position,
    others.map(withColumn),
  );
}
