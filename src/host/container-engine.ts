import { StewardError } from "../model/errors.ts";
import type { Host } from "../workspace/host.ts";
import { executable, onPath, programsAmong } from "../workspace/programs.ts";

export async function findContainerEngine(env: Host["env"]): Promise<string> {
  const [found] = await programsAmong(["docker", "podman"].flatMap((name) => onPath(env, executable(name))));
  if (found) return found;
  throw new StewardError(
    "`execution.mode` is container, and neither docker nor podman is on PATH. Install one, or set the mode to local.",
  );
}
