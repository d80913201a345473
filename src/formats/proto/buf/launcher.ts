import { execFile } from "node:child_process";
import { isAbsolute, join, relative, sep } from "node:path";
import { StewardError } from "../../../model/errors.ts";
import type { Host } from "../../../workspace/host.ts";
import type { FormatContext } from "../../format.ts";
import { bufEnvironment, withHomeIfLacking } from "./environment.ts";

export interface Exit {
  /** The exit code, or the signal that ended it. */
  code: number | string;
  stdout: Buffer;
  stderr: string;
}

/** Runs buf once. Paths are this machine's. */
export type Launcher = (args: readonly string[], cwd: string) => Promise<Exit>;

/** The buf that the configuration asks for. `scratch` is a folder that holds all its inputs. */
export async function launcherFor(context: FormatContext, scratch: string): Promise<Launcher> {
  const { host, head, options } = context;
  const { version, image, toolsFolder } = options.buf ?? {};
  const env = bufEnvironment(host.env, scratch);
  if (image !== undefined) return inContainer(context, image, scratch, env);

  const mayBeInRepository = host.runsRepositoryCode && head.directory !== undefined && toolsFolder;
  const folders = mayBeInRepository ? [join(head.directory, toolsFolder)] : [];
  const program = await host.findBuf(version === undefined ? undefined : { version, folders });
  return async (args, cwd) => {
    const exit = await start(program, args, cwd, env);
    const mended = withHomeIfLacking(exit.stderr, env, scratch);
    return mended ? start(program, args, cwd, mended) : exit;
  };
}

async function inContainer(
  { host, head, options }: FormatContext,
  image: string,
  scratch: string,
  env: Host["env"],
): Promise<Launcher> {
  if (!/^[a-z\d][\w.:/@-]*$/i.test(image)) {
    throw new StewardError(
      `\`execution.container_image\` is \`${image}\`, which is no image. Give one such as bufbuild/buf:1.66.1.`,
    );
  }
  const engine = await host.findContainerEngine();
  const variables = ["HOME=/tmp", "GOGC", "GOMEMLIMIT", ...(env.BUF_TOKEN ? ["BUF_TOKEN"] : [])];
  const launch: Launcher = async (args, cwd) => {
    const staged = (path: string): string | undefined => mapped(path, scratch, "/api-steward");
    // Only a local plugin makes buf run in the repository. The `z` lets SELinux share our own folder.
    const inRepository = staged(cwd) === undefined && mapped(cwd, head.directory ?? scratch, "/repository");
    const volumes = [
      `${scratch}:/api-steward:ro,z`,
      ...(inRepository ? [`${head.directory}:/repository:ro`] : []),
    ];
    const flags = [
      ...["--rm", "--entrypoint=buf", `--workdir=${inRepository || staged(cwd)}`],
      ...volumes.map((volume) => `--volume=${volume}`),
      ...variables.map((variable) => `--env=${variable}`),
    ];
    const command = ["run", ...flags, "--", image, ...args.map((arg) => staged(arg) ?? arg)];
    const exit = await start(engine, command, scratch, env);
    // These codes are the engine's own, and say nothing of the schemas.
    if (typeof exit.code === "number" && exit.code >= 125) throw engineFailure(engine, image, exit);
    return exit;
  };

  // This also pulls the image once, before several runs start together.
  host.progress(`Starting ${image}`);
  const probe = await launch(["--version"], scratch);
  if (probe.code !== 0) throw engineFailure(engine, image, probe);
  const [actual, pinned] = [String(probe.stdout).trim(), options.buf?.version];
  if (pinned !== undefined && actual !== pinned) {
    throw new StewardError(
      `\`tools.buf.version\` pins buf ${pinned}, and the image \`${image}\` has ${actual}. Make them agree.`,
    );
  }
  return launch;
}

/** Where a path is in the container, if it lies in the mounted folder. */
function mapped(path: string, folder: string, mount: string): string | undefined {
  const parts = isAbsolute(path) ? relative(folder, path).split(sep).filter(Boolean) : [".."];
  return parts[0] === ".." || parts[0]?.endsWith(":") ? undefined : [mount, ...parts].join("/");
}

function engineFailure(engine: string, image: string, { code, stderr }: Exit): StewardError {
  const said = stderr.replace(/\s+/g, " ").trim().replace(/\.$/, "").slice(-500) || `it ended with ${code}`;
  return new StewardError(
    `${engine} could not run buf in \`${image}\`: ${said}. ` +
      "Check that the engine is running, and that `execution.container_image` has buf on its PATH.",
  );
}

function start(program: string, args: readonly string[], cwd: string, env: Host["env"]): Promise<Exit> {
  return new Promise((done, reject) => {
    execFile(
      program,
      args,
      { cwd, env, maxBuffer: Infinity, encoding: "buffer" },
      (error, stdout, stderr) => {
        if (typeof error?.code !== "string") {
          return done({
            code: error ? (error.code ?? error.signal ?? 1) : 0,
            stdout,
            stderr: String(stderr),
          });
        }
        const cure = "Install it again, or for buf, set API_STEWARD_BUF to one that works.";
        reject(new StewardError(`${program} could not be started (${error.code}). ${cure}`));
      },
    );
  });
}
