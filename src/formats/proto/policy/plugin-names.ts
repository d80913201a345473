/** A plugin as a file names it, and the entries of an allow list that would allow it. */
export interface Plugin {
  /** Without a version, so that an upgrade is not a new violation. */
  name: string;
  aliases: string[];
}

const prefix = "protoc-gen-";

/** The programs behind well-known plugins of buf.build. Any other remote plugin is allowed only by its full name. */
const remotePrograms = new Map(
  Object.entries({
    "bufbuild/connect-go": "connect-go",
    "bufbuild/es": "es",
    "connectrpc/es": "connect-es",
    "connectrpc/go": "connect-go",
    "grpc-ecosystem/gateway": "grpc-gateway",
    "grpc-ecosystem/openapiv2": "openapiv2",
    "grpc/go": "go-grpc",
    "grpc/java": "grpc-java",
    "grpc/kotlin": "grpc-kotlin",
    "grpc/web": "grpc-web",
  }),
);

/** `go` and `protoc-gen-go` are one plugin, as they are to protoc. */
function fullName(name: string): string {
  return name.startsWith(prefix) || /[/\\\s]/.test(name) ? name : prefix + name;
}

export function isAllowed({ name, aliases }: Plugin, allowed: readonly string[]): boolean {
  const names = new Set([name, ...aliases].map(fullName));
  return allowed.some((entry) => names.has(fullName(entry.trim())));
}

/** A name that may be a program's, one of protoc's own generators, or a remote reference. */
export function namedPlugin(text: string): Plugin {
  if (/^\w[\w.:-]*[.:]\w+\/[^/]+\/[^/]+$/.test(text)) return remotePlugin(text);
  return /[/\\]/.test(text) ? localPlugin([text]) : { name: fullName(text), aliases: [] };
}

export function remotePlugin(reference: string): Plugin {
  // The registry's first layout had `/plugins/` before the name.
  const current = reference.replace(/^([^/]+\/[^/]+)\/plugins\//, "$1/");
  const name = current.replace(/:[^/]*$/, "");
  const [, onBufBuild = ""] = /^buf\.build\/(.+)/.exec(name) ?? [];
  const program = /^protocolbuffers\/(\w+)$/.exec(onBufBuild)?.[1] ?? remotePrograms.get(onBufBuild);
  return { name, aliases: [reference, current, ...(program ? [program] : [])] };
}

/** A program, or a command that starts one, such as `go run example.com/cmd/protoc-gen-go@v1.2.3`. */
export function localPlugin(command: readonly string[]): Plugin {
  const [program = [], ...operands] = command.map((word) =>
    word.split(/[/\\]/).map((part) => part.replace(/(?<=.)@.*|\.(exe|cmd|bat|[cm]?js|sh|py)$/i, "")),
  );
  const written = command.join(" ");
  const programName = program.at(-1) ?? written;
  if (operands.length === 0 || programName.startsWith(prefix))
    return { name: programName, aliases: [written] };
  const started = operands.map((parts) => parts.findLast((part) => part.startsWith(prefix))).find(Boolean);
  return { name: started ?? written, aliases: [written] };
}
