import type { Place, Protocol, Schema } from "../../idl/model.ts";
import type { Mistake, Target, TracedFile } from "../../idl/target.ts";
import { targetsNamed } from "../../idl/targets/registry.ts";

interface Contract {
  files: TracedFile[];
  mistakes: { rule: Mistake; at: Place; message: string }[];
}

/** What a schema generates for each protocol, made when it is first wanted. */
export class Contracts {
  readonly schema: Schema;
  /** Those that it is served on. */
  readonly protocols: readonly Protocol[];
  readonly #made = new Map<Protocol, Promise<Contract>>();

  constructor(schema: Schema, protocols: readonly Protocol[]) {
    this.schema = schema;
    this.protocols = protocols;
  }

  of(protocol: Protocol): Promise<Contract> {
    const contract = this.#made.get(protocol) ?? this.#generate(protocol);
    this.#made.set(protocol, contract);
    return contract;
  }

  async #generate(protocol: Protocol): Promise<Contract> {
    const mistakes: Contract["mistakes"] = [];
    // A package keeps its file's name when a second one joins it, and JSON is written and read much faster than YAML.
    const filename = {
      proto: `${this.schema.namespaces[0]?.name || "api"}.proto`,
      openapi: "openapi.json",
      graphql: undefined,
    }[protocol];
    const files = await (targetsNamed([protocol])[0] as Target).generate(
      { ...this.schema, source: "" },
      {
        options: { filename },
        warn: (at, message, rule) => void (rule && mistakes.push({ rule, at, message })),
      },
    );
    return { files, mistakes };
  }
}
