import { homeOf } from "../../catalog/generate/home.ts";
import { entryOfId } from "../../catalog/inspect.ts";
import { formatOptions } from "../../check/judge.ts";
import type { Run } from "../../check/start.ts";
import type { Subject } from "../../check/subjects.ts";
import type { Package } from "../../consumer/ecosystems/ecosystem.ts";
import { parseUrn } from "../../consumer/pins/urn.ts";
import { catalogListings } from "../../consumer/upstream/from-catalog.ts";
import { majorOfVersion, versionIn } from "../../consumer/versions.ts";
import type { Operation } from "../../formats/format.ts";
import { lineOfId, majorOf, withoutLines } from "../../model/api-id.ts";
import { coordinatesOf, type Publisher, repositoryAddress } from "../../model/coordinates.ts";
import type { HitRepository, NamedOperation } from "../../model/ends.ts";
import { StewardError } from "../../model/errors.ts";
import type { ApiReport } from "../../model/report.ts";
import { remoteRepository } from "../../workspace/remote.ts";
import type { EndsOptions } from "../ends.ts";
import { carriesName } from "../words.ts";
import { operationsIn } from "./operations.ts";
import type { RecordedUse } from "./record.ts";

export interface Case {
  api: ApiReport;
  subject: Subject;
  isEnding: boolean;
}

/** What a change does to one API, in the terms in which consumers use it. */
export class Concern {
  readonly id: string;
  readonly packages: Package[];
  readonly #run: Run;
  readonly #subject: Subject;
  readonly #publisher: Publisher;
  readonly #owners: string[];
  /** Absent where the whole API is concerned. */
  readonly #affected?: Set<string>;
  #operations?: Promise<Operation[]>;

  static async all(run: Run, cases: readonly Case[], given: EndsOptions["home"]): Promise<Concern[]> {
    const origin = given ?? (await remoteRepository(run.git));
    const home = await homeOf(run, run.git, run.head.config.apx.values.org ? {} : (given ?? {}));
    const publisher = {
      org: home.org,
      repo: home.repo,
      importRoot: home.import_root,
      sourceRepo: home.source_repo,
    };
    const owners = [home.org, origin?.org].flatMap((org) => org?.toLowerCase() || []);
    return cases.map((each) => new Concern(run, each, publisher, owners));
  }

  private constructor(run: Run, { api, subject, isEnding }: Case, publisher: Publisher, owners: string[]) {
    this.id = api.id;
    this.#run = run;
    this.#subject = subject;
    this.#publisher = publisher;
    this.#owners = owners;
    const breaks = api.changes.filter(({ impact }) => impact === "breaking");
    if (!isEnding && breaks.every(({ operations }) => operations.length > 0))
      this.#affected = new Set(breaks.flatMap(({ operations }) => operations.map(keyOf)));
    const listed = this.pinnedAs ? [{ entry: entryOfId(this.pinnedAs), publisher, source: "" }] : [];
    this.packages = catalogListings(listed, run.host.today).flatMap(({ packages }) => packages);
  }

  /** An API with no id cannot be pinned. */
  get pinnedAs(): string | undefined {
    return (this.#subject.before ?? this.#subject.api).id;
  }

  /** The baseline's operations. Where they cannot be read, pins alone tell who is hit. */
  operations(): Promise<Operation[]> {
    const [run, subject] = [this.#run, this.#subject];
    const { format, sources } = subject.before ?? subject.api;
    return (this.#operations ??= formatOptions(run, subject.judge, [subject])
      .then((options) => operationsIn(format, sources, { host: run.host, options, head: run.head.tree }))
      .catch((error: unknown) => {
        if (error instanceof StewardError) return [];
        throw error;
      }));
  }

  /** Another organisation may publish an API of the same id. */
  isPinnedBy({ id, repo, version }: RecordedUse): boolean {
    const own = this.pinnedAs;
    const named = this.packages.find(({ name }) => name === id);
    // One Go module holds both v0 and v1.
    if (own && named?.kind === "go") return majorOfVersion(version) === majorOf(lineOfId(own));
    if (named && named.kind !== "proto") return true;
    const isOurs = (name: string | undefined): boolean =>
      !name || this.#owners.length === 0 || this.#owners.some((owner) => carriesName(name, owner));
    const urn = parseUrn(id);
    if (!urn || !own)
      return (
        id === own &&
        isOurs(
          repositoryAddress(repo ?? "")
            .split("/")
            .at(-2),
        )
      );
    const [, type, apiId] = coordinatesOf({ ...this.#publisher, id: own }).urn.split(":");
    const isOfLine = majorOfVersion(versionIn(urn.version)) === majorOf(lineOfId(own));
    return urn.type === type && urn.apiId.toLowerCase() === apiId && isOfLine && isOurs(urn.groupId);
  }

  /** Whether one of these ids, URNs or packages is of the same API, on whichever line. */
  isOfFamily(names: readonly string[]): boolean {
    const id = this.pinnedAs;
    if (id === undefined) return false;
    const own = [id, ...this.packages.map(({ name }) => name)].map(withoutLines);
    const urn = `:${coordinatesOf({ ...this.#publisher, id })
      .urn.split(":")
      .slice(1)
      .join(":")}:`;
    return names.some((name) => own.includes(withoutLines(name)) || name.includes(urn));
  }

  /** Undefined where a repository neither pins the API nor names an affected operation. */
  async hitOf(
    pins: readonly RecordedUse[],
    named: readonly NamedOperation[],
  ): Promise<Omit<HitRepository, "name"> | undefined> {
    const declared: NamedOperation[] = [];
    let isNarrowed = pins.length > 0;
    for (const { operationIds = [], file, line } of pins) {
      isNarrowed &&= operationIds.length > 0;
      for (const id of operationIds) {
        const meant = (await this.operations()).filter(({ ids }) =>
          ids.some((each) => each.toLowerCase() === id.toLowerCase()),
        );
        isNarrowed &&= meant.length > 0;
        declared.push(...meant.map(({ name }) => ({ operation: name, file, line })));
      }
    }
    const affected = [...declared, ...(isNarrowed ? [] : named)].filter(
      ({ operation }) => this.#affected?.has(keyOf(operation)) ?? true,
    );
    const operations = affected.filter(
      ({ operation }, index) => affected.findIndex((other) => other.operation === operation) === index,
    );
    if (pins.length + operations.length === 0) return undefined;
    const narrow = operations.length > 0 ? "operations" : isNarrowed ? "none" : "unknown";
    // A lock says more than the `apx.yaml` beside it.
    const versioned = pins.filter(({ version }) => version !== undefined);
    return {
      reach: this.#affected ? narrow : "api",
      pins: (versioned.length > 0 ? versioned : pins).map(({ version = null, file, line }) => ({
        version,
        file,
        line,
      })),
      operations,
    };
  }
}

/** A path variable may have had another name in the version that was pinned. */
function keyOf(operation: string): string {
  return operation.replace(/\{[^{}]*\}/g, "{}");
}
