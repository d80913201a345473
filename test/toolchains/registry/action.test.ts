import { expect, test } from "vitest";
import { hostApis, invoices } from "../../actions/support/apis.ts";
import { Job } from "../../actions/support/job.ts";
import { dispatch, pullRequest } from "../../support/github/events.ts";
import { startRegistry } from "./server.ts";

test("the catalog action publishes what it commits, and nothing from a pull request", async () => {
  const registry = await startRegistry();
  const { github, repo } = await hostApis();
  repo.tag(`${invoices}/v1.0.0`);
  const step = {
    uses: "actions/catalog",
    with: { publish: "true" },
    env: { API_STEWARD_REGISTRY: registry.url },
  };
  const get = (place: string) =>
    fetch(`${registry.url}/v2/acme/apis-catalog/${place}`, {
      headers: { accept: "application/vnd.oci.image.manifest.v1+json" },
    });

  const proposal = await Job.start(github, pullRequest(repo.propose({ a: "" })));
  expect((await proposal.step(step)).log).toContain("not published");
  expect((await get("manifests/latest")).status).toBe(404);

  const merged = await Job.start(github, dispatch(repo), { permissions: { contents: "write" } });
  expect((await merged.step(step)).errors).toEqual([]);
  const { layers }: any = await (await get("manifests/latest")).json();
  expect((await (await get(`blobs/${layers[0].digest}`)).text()).trim()).toBe(
    repo.git("show", "main:catalog/catalog.yaml"),
  );
});
