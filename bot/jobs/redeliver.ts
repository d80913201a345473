import * as z from "zod";
import type { GitHubApp } from "../github-app.ts";
import { isRefusal } from "../queue/retry.ts";
import { defineJob, type JobKind } from "./kind.ts";

const minute = 60_000;
/** GitHub keeps deliveries for three days. */
const keptMs = 3 * 24 * 60 * minute;
/** A delivery is listed only some time after it was made, and the two clocks differ. */
const overlapMs = 5 * minute;
const maxPages = 500;
const maxDeliveries = 5;

/** Where each instance's last search began. With none, it goes back as far as GitHub does. */
const searchedAt = new WeakMap<GitHubApp, number>();

/** GitHub sends no webhook twice unless it is asked to. This asks for those that never got through. */
export const redeliverJob: JobKind<object> = defineJob<object>({
  name: "redeliver",
  data: z.object({}),
  key: () => "all",
  everyMs: 10 * minute,
  // A start is the end of a downtime.
  listen: (_, { enqueue }) => enqueue(redeliverJob, {}),
  async run(_, { app }) {
    const octokit = await app.probot.auth();
    const [startedAt, last] = [Date.now(), searchedAt.get(app)];
    const since = last === undefined ? startedAt - keptMs : last - overlapMs;

    const events = new Map<string, { id: number; status: number; count: number; isReceived: boolean }>();
    let pages = 0;
    // Newest first. The deliveries of one event share its guid.
    for await (const { data } of octokit.paginate.iterator("GET /app/hook/deliveries", { per_page: 100 })) {
      const recent = data.filter(({ delivered_at: time }) => Date.parse(time) >= since);
      for (const { guid, id, status_code: status } of recent) {
        const event = events.get(guid) ?? { id: id as number, status, count: 0, isReceived: false };
        event.count++;
        event.isReceived ||= status >= 200 && status < 300;
        events.set(guid, event);
      }
      if (recent.length < data.length || ++pages === maxPages) break;
    }

    // What this bot has refused, it would refuse again: only a restart brings another secret.
    const failed = [...events.values()].filter(
      ({ isReceived, count, status }) => !isReceived && count < maxDeliveries && (status !== 400 || !last),
    );
    for (const { id } of failed.reverse()) {
      await octokit.rest.apps.redeliverWebhookDelivery({ delivery_id: id }).catch((error: unknown) => {
        if (!isRefusal(error)) throw error;
      });
    }
    searchedAt.set(app, startedAt);
    return { redelivered: failed.length };
  },
});
