import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { onTestFinished } from "vitest";
import { Git } from "../../../src/workspace/git.ts";
import { WorkTree } from "../../../src/workspace/work-tree.ts";
import { Repo, testEnv, type Files } from "../../support/repo.ts";
import { testHost } from "../../support/run.ts";

/** Serves texts on loopback. A text that starts with `-> ` redirects. */
export async function serve(pages: Record<string, string>) {
  const requests: string[] = [];
  const server = createServer(({ url = "" }, response) => {
    requests.push(url);
    const page = pages[url];
    if (page?.startsWith("-> ")) response.writeHead(302, { location: page.slice(3) }).end();
    else response.writeHead(page === undefined ? 404 : 200).end(page);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { host, url: `http://${host}`, requests };
}

/** A context whose head is a repository's work tree. */
export function contextOf(files: Files, allowHosts: string[] = []) {
  const { dir } = new Repo().write(files);
  const tree = new WorkTree(dir, new Git(dir, testEnv));
  const options = {
    allowHosts,
    jsonSchemaMode: "strict",
    judgedBy: "old",
    goImportPath: () => undefined,
  } as const;
  return { host: testHost(), options, apis: [], head: tree, notice() {} };
}
