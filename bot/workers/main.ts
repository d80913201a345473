// The entry of a worker process: one task at a time.
import { connect } from "../../src/github/connect.ts";
import type { Octokit } from "../../src/github/repository.ts";
import { type Answer, type Questions, received, type Reply, type Request, sendable } from "./messages.ts";
import { tasks } from "./tasks.ts";

export interface TaskContext {
  /** The repository's, in the cache. It may not be there yet. */
  folder: string;
  connect(token: string, apiUrl: string): Octokit;
  /** Each question is put once in a task. */
  ask<Name extends keyof Questions>(question: Name): ReturnType<Questions[Name]>;
}

const waiting = new Map<keyof Questions, (answer: Answer) => void>();

async function put(question: keyof Questions): Promise<unknown> {
  const answer = await new Promise<Answer>((resolve) => {
    waiting.set(question, resolve);
    process.send?.({ question });
  });
  if ("error" in answer) throw received(answer.error);
  return answer.value;
}

async function answer({ task, folder, input }: Request): Promise<Reply> {
  let requests = 0;
  const asked: Partial<Record<keyof Questions, Promise<unknown>>> = {};
  const context: TaskContext = {
    folder,
    // The queue does the waiting, so that no job sleeps in a worker.
    connect: (token, url) => connect(token, url, { onRequest: () => requests++, patienceMs: 0 }),
    ask: (question) => (asked[question] ??= put(question)) as never,
  };
  try {
    const output = await tasks[task as keyof typeof tasks](input as never, context);
    return { output, requests };
  } catch (error) {
    return { error: sendable(error), requests };
  }
}

process.on("message", (message: Request | Answer) => {
  if ("answer" in message) waiting.get(message.answer)?.(message);
  else void answer(message).then((reply) => process.send?.(reply));
});
// The bot is gone. Git and buf are in this process's group, and must not outlive it.
process.on("disconnect", () =>
  process.kill(process.platform === "win32" ? process.pid : -process.pid, "SIGKILL"),
);
// A service manager signals every process of the bot, and the bot needs its workers while it drains.
process.on("SIGTERM", () => undefined);
