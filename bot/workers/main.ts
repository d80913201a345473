// The entry of a worker process: one task at a time.
import { connect } from "../../src/github/connect.ts";
import type { Octokit } from "../../src/github/repository.ts";
import { type Reply, type Request, sendable } from "./messages.ts";
import { tasks } from "./tasks.ts";

export interface TaskContext {
  /** The repository's, in the cache. It may not be there yet. */
  folder: string;
  connect(token: string, apiUrl: string): Octokit;
}

async function answer({ task, folder, input }: Request): Promise<Reply> {
  let requests = 0;
  const context = { folder, connect: (token: string, url: string) => connect(token, url, () => requests++) };
  try {
    const output = await tasks[task as keyof typeof tasks](input as never, context);
    return { output, requests };
  } catch (error) {
    return { error: sendable(error), requests };
  }
}

process.on("message", (request: Request) => void answer(request).then((reply) => process.send?.(reply)));
process.on("disconnect", () => process.exit());
// A service manager signals every process of the bot, and the bot needs its workers while it drains.
process.on("SIGTERM", () => undefined);
