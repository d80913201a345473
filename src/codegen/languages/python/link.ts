import path from "node:path";
import { StewardError } from "../../../model/errors.ts";
import { programsAmong } from "../../../workspace/programs.ts";
import { directoryOf, type Overlay } from "../../overlays.ts";
import type { Project } from "../../project.ts";
import { findProgram, runProgram } from "../../tools/programs.ts";
import type { Link } from "../language.ts";

async function pythonIn(environment: string): Promise<string | undefined> {
  const names = ["bin/python", "Scripts/python.exe", "python.exe"];
  return (await programsAmong(names.map((name) => path.join(environment, name))))[0];
}

/** An environment that uv made has no pip. */
async function pip(
  { host, directory }: Project,
  python: string,
  [verb = "", ...args]: string[],
): Promise<string> {
  const start = {
    cwd: directory,
    env: { ...host.env, PIP_DISABLE_PIP_VERSION_CHECK: "1" },
    failure: `pip ${verb} failed`,
  };
  const confirmed = verb === "uninstall" ? ["--yes"] : [];
  return runProgram([python, "-m", "pip", verb, ...confirmed, ...args], start).catch(async (error: Error) => {
    if (!error.message.includes("No module named pip")) throw error;
    const uv = await findProgram(host.env, ["uv"]);
    if (!uv) throw new StewardError(`The environment has no pip. Install it: ${python} -m ensurepip`);
    return runProgram([uv, "pip", verb, "--python", python, ...args], start);
  });
}

/** Editable installs, so that the next `gen` needs no other. */
export async function* link(project: Project, overlays: readonly Overlay[]): AsyncIterable<Link> {
  const { env } = project.host;
  const environment = env.VIRTUAL_ENV || env.CONDA_PREFIX || path.join(project.directory, ".venv");
  const python = await pythonIn(environment);
  if (!python) {
    throw new StewardError(
      "No virtual environment is active, and the system's Python is left alone. Make one: python3 -m venv .venv",
    );
  }
  project.host.progress(`Installing into ${environment}`);
  await pip(project, python, [
    "install",
    "--quiet",
    ...overlays.flatMap((each) => ["--editable", directoryOf(project, each)]),
  ]);
  yield* overlays.map((overlay) => ({ overlay, place: environment }));
}

export async function unlink(project: Project, overlay: Overlay, environment: string): Promise<void> {
  const python = await pythonIn(environment);
  if (!python) return;
  // By now it may be the released package that is installed.
  const shown = await pip(project, python, ["show", overlay.package]).catch(() => "");
  if (shown.includes(directoryOf(project, overlay)))
    await pip(project, python, ["uninstall", overlay.package]);
}
