// Each tool comes through its ecosystem's own client, so the user's mirrors, proxies and logins hold.
import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { sha256 } from "../../model/hash.ts";
import type { Host } from "../../workspace/host.ts";
import { executable } from "../../workspace/programs.ts";
import { hashFolder } from "../files.ts";
import { installCommand, requireProgram, runProgram, ToolError } from "./programs.ts";
import type { Installed, Tool } from "./tool.ts";

interface Place {
  env: Host["env"];
  /** The project's folder, whose `.npmrc` holds. */
  project: string;
  folder: string;
}

interface Registry {
  /** What else decides whether an installed copy runs here. */
  runtime?(place: Omit<Place, "folder">): Promise<string>;
  install(tool: Tool, place: Place): Promise<unknown>;
  open(tool: Tool, place: Place): Promise<Pick<Installed, "command" | "program"> & { hash: string }>;
}

export const platform = `${os.platform()}-${os.arch()}`;

const bare = ({ version }: Tool): string => version.replace(/^v/, "");

function fetchWith(command: string[], tool: Tool, { env, folder }: Place): Promise<string> {
  const failure = `${path.basename(command[0] ?? "")} could not fetch ${tool.name} ${tool.version}`;
  return runProgram(command, { cwd: folder, env, failure });
}

const go: Registry = {
  async install(tool, place) {
    const env = { ...place.env, GOBIN: place.folder, GOWORK: "off", GOOS: "", GOARCH: "", CGO_ENABLED: "0" };
    const command = [
      await requireProgram(env, "go"),
      "install",
      "-mod=mod",
      `${tool.package}@v${bare(tool)}`,
    ];
    return fetchWith(command, tool, { ...place, env });
  },
  // A program differs with the Go that built it. The hash of its module, which Go writes into it, does not.
  async open(tool, { folder }) {
    const program = path.join(folder, executable(tool.name));
    const sum = /\nmod\t\S+\t\S+\th1:(\S+)\n/.exec(await fs.readFile(program, "latin1"))?.[1] ?? "";
    return { command: [program], program, hash: Buffer.from(sum, "base64").toString("hex") };
  },
};

/** Installs packages into a folder of their own, with no scripts. */
export async function npmInstall(
  packages: readonly string[],
  { env, project, folder }: Place,
): Promise<void> {
  const npm = await requireProgram(env, "npm");
  const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--no-save", "--engine-strict=false"];
  // npm reads a project's settings only in the folder that it installs into.
  const settings = path.join(folder, ".npmrc");
  await fs.copyFile(path.join(project, ".npmrc"), settings).catch(() => undefined);
  await runProgram([npm, "install", `--prefix=${folder}`, "--loglevel=error", ...flags, ...packages], {
    cwd: folder,
    env,
    failure: `npm could not fetch ${packages.join(" and ")}`,
  }).finally(() => fs.rm(settings, { force: true }));
}

const npm: Registry = {
  install: (tool, place) => npmInstall([`${tool.package}@${bare(tool)}`], place),
  async open(tool, { env, folder }) {
    const root = path.join(folder, "node_modules", tool.package);
    const command = [await requireProgram(env, "node"), path.join(root, tool.entry ?? "")];
    return { command, hash: await hashFolder(root, ["node_modules"]) };
  },
};

const startModule =
  "import runpy,sys;sys.path.insert(0,sys.argv.pop(1));runpy.run_module(sys.argv.pop(1),run_name='__main__')";

const pypi: Registry = {
  async runtime({ env, project }) {
    const command = [await requireProgram(env, "python"), "--version"];
    const said = await runProgram(command, { cwd: project, env, failure: "Python does not run" });
    return `python${/\d+\.\d+/.exec(said)?.[0]}`;
  },
  async install(tool, place) {
    const python = await requireProgram(place.env, "python");
    const flags = ["--quiet", "--no-compile", "--no-user", "--only-binary=:all:", `--target=${place.folder}`];
    const env = { ...place.env, PIP_REQUIRE_VIRTUALENV: "false", PIP_DISABLE_PIP_VERSION_CHECK: "1" };
    const wanted = `${tool.package}==${bare(tool)}`;
    return fetchWith([python, "-m", "pip", "install", ...flags, wanted], tool, { ...place, env }).catch(
      (error: Error) => {
        if (!error.message.includes("No module named pip")) throw error;
        throw new ToolError(
          `${python} has no pip. Run \`${python} -m ensurepip\`, or install it: ${installCommand("python")}`,
        );
      },
    );
  },
  async open({ entry = "" }, { env, folder }) {
    const command = [await requireProgram(env, "python"), "-I", "-B", "-c", startModule, folder, entry];
    return { command, hash: await hashFolder(path.join(folder, entry.replace(/\..*/, "")), ["__pycache__"]) };
  },
};

function mavenFile({ name, isNative }: Tool, folder: string): string {
  return path.join(folder, isNative ? executable(name) : `${name}.jar`);
}

const maven: Registry = {
  async install(tool, place) {
    const system = { darwin: "osx", win32: "windows" }[os.platform() as string] ?? os.platform();
    const cpu = { x64: "x86_64", arm64: "aarch_64", ppc64: "ppcle_64" }[os.arch() as string] ?? os.arch();
    const artifact = `${tool.package}:${bare(tool)}:${tool.isNative ? `exe:${system}-${cpu}` : "jar"}`;
    const flags = ["--batch-mode", "--quiet", `-Dartifact=${artifact}`, `-DoutputDirectory=${place.folder}`];
    await fetchWith([await requireProgram(place.env, "mvn"), ...flags, "dependency:copy"], tool, place);
    const copy = (await fs.readdir(place.folder)).find((file) => /\.(exe|jar)$/.test(file)) ?? "";
    await fs.rename(path.join(place.folder, copy), mavenFile(tool, place.folder));
    await fs.chmod(mavenFile(tool, place.folder), 0o755);
  },
  async open(tool, { env, folder }) {
    const program = mavenFile(tool, folder);
    const start = tool.isNative ? [] : [await requireProgram(env, "java"), "-XX:TieredStopAtLevel=1", "-jar"];
    return { command: [...start, program], program, hash: sha256(await fs.readFile(program)) };
  },
};

export const registries: Record<Tool["registry"], Registry> = { go, npm, pypi, maven };
