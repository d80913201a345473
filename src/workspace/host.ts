/** The one version of buf that may run. */
export interface BufPin {
  /** Such as `1.66.1`. */
  version: string;
  /** Further folders that may hold it. */
  folders: readonly string[];
}

/** All that the core knows of the world outside a tree. The CLI, the actions and the bot each supply one. */
export interface Host {
  /** As YYYY-MM-DD, in UTC. */
  today: string;
  /** For the programs that the core starts. */
  env: Readonly<Record<string, string | undefined>>;
  /** The Node executable, in which a project's TypeSpec compiler runs. */
  node: string;
  /** Whether rulesets' JavaScript, TypeSpec, buf plugins and images may run. Where not, the check that needs them is skipped. */
  runsRepositoryCode: boolean;
  /** A cap on the `allow-hosts` of the settings, in the same notation. Absent, there is none. */
  allowHosts?: readonly string[];
  /** The path of a buf executable. Throws a StewardError that says how to get one. */
  findBuf(pin?: BufPin): Promise<string>;
  /** The same for docker or podman. */
  findContainerEngine(): Promise<string>;
  /** Says what is being worked on. */
  progress(message: string): void;
}
