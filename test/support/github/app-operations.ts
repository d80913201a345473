// What only an app does: act as itself, and keep check runs.
import { type Call, commentOf, found, type Operation, Refusal } from "./operation.ts";

const limits = { annotations: 50, summaryBytes: 65_535, title: 255 };

export interface CheckRun {
  id: number;
  name: string;
  head_sha: string;
  app: { id: number };
  status: string;
  conclusion: string | null;
  external_id?: string;
  output: { title: string; summary: string; annotations: any[] };
}

let lastId = 0;

function asApp({ token, github }: Call) {
  if (!token.isApp) throw new Refusal(401, "A JSON web token could not be decoded");
  return github.app;
}

/** As on GitHub, annotations are added to those that are there. */
function writeCheckRun(run: CheckRun, { body: { output = {}, ...fields } }: Call) {
  const { annotations = [], summary = "" } = output;
  const isTooLarge =
    annotations.length > limits.annotations ||
    Buffer.byteLength(summary) > limits.summaryBytes ||
    annotations.some(({ title = "" }) => title.length > limits.title);
  if (isTooLarge) throw new Refusal(422, "Invalid request: the output is too large");
  run.output = { ...run.output, ...output, annotations: [...run.output.annotations, ...annotations] };
  return Object.assign(run, fields, fields.conclusion && { status: "completed" });
}

export const appOperations: Record<string, Operation> = {
  "apps/get-authenticated": { answer: (call) => ({ id: asApp(call).id, slug: asApp(call).slug }) },
  "apps/create-from-manifest": {
    status: 201,
    answer({ github: { app, url } }) {
      const client = { client_id: "id", client_secret: "secret", html_url: `${url}/apps/${app.slug}` };
      return { id: app.id, webhook_secret: app.secret, pem: app.privateKey, ...client };
    },
  },
  "apps/create-installation-access-token": {
    status: 201,
    answer(call) {
      const { permissions, login } = asApp(call);
      const token = call.github.issueToken(
        permissions,
        login,
        call.params.installation_id,
        call.body?.repository_ids,
      );
      return { token, permissions, expires_at: new Date(Date.now() + 3_600_000).toISOString() };
    },
  },
  "apps/list-webhook-deliveries": {
    answer: (call) =>
      asApp(call)
        .deliveries.map(({ id, guid, name, status_code, delivered_at }) => {
          return { id, guid, event: name, status_code, delivered_at };
        })
        .reverse(),
  },
  "apps/redeliver-webhook-delivery": {
    status: 202,
    answer(call) {
      const app = asApp(call);
      void app.deliver(found(app.deliveries.find(({ id }) => id === call.params.delivery_id)));
      return {};
    },
  },
  "checks/create": {
    needs: ["write", "checks"],
    status: 201,
    answer(call) {
      const empty = { status: "queued", conclusion: null, output: { annotations: [] } };
      const run = writeCheckRun({ id: ++lastId, app: { id: call.github.app.id }, ...empty } as any, call);
      call.repo.checkRuns.push(run);
      return run;
    },
  },
  "checks/update": {
    needs: ["write", "checks"],
    answer: (call) =>
      writeCheckRun(found(call.repo.checkRuns.find(({ id }) => id === call.params.check_run_id)), call),
  },
  "checks/list-for-ref": {
    needs: ["read", "checks"],
    answer({ repo, params: { ref, check_name: name, filter = "latest" } }) {
      const all = repo.checkRuns.filter((run) => run.head_sha === ref && run.name === (name ?? run.name));
      const runs = filter === "all" ? all : [...new Map(all.map((run) => [run.name, run])).values()];
      return { total_count: runs.length, check_runs: runs };
    },
  },
  "repos/get-collaborator-permission-level": {
    answer: ({ repo, params }) => ({ permission: repo.collaborators[params.username] ?? "read" }),
  },
  "reactions/create-for-issue-comment": {
    needs: ["write", "pull-requests", "issues"],
    status: 201,
    answer(call) {
      const comment = commentOf(call);
      comment.reacted = [...new Set([...(comment.reacted ?? []), call.body.content])];
      return { content: call.body.content };
    },
  },
};
