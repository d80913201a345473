import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";

/** Dashboards hold these names. No label names a repository, as the route is open to all who can reach it. */
export class Metrics {
  readonly registry = new Registry();
  readonly webhooks = new Histogram({
    name: "api_steward_webhook_seconds",
    help: "Time to answer a webhook, by HTTP status",
    labelNames: ["status"],
    buckets: [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
    registers: [this.registry],
  });
  readonly jobs = new Histogram({
    name: "api_steward_job_seconds",
    help: "Time of each attempt at a job, by kind and outcome",
    labelNames: ["kind", "outcome"],
    buckets: [0.1, 0.5, 1, 2.5, 5, 15, 60, 180],
    registers: [this.registry],
  });
  readonly requests = new Counter({
    name: "api_steward_github_requests_total",
    help: "Requests to GitHub's API",
    registers: [this.registry],
  });
  readonly queued = new Gauge({
    name: "api_steward_queue_jobs",
    help: "Jobs that are waiting or running, on all instances",
    registers: [this.registry],
  });
  readonly cache = new Gauge({
    name: "api_steward_cache_bytes",
    help: "Size of this instance's clones",
    registers: [this.registry],
  });

  constructor() {
    collectDefaultMetrics({ register: this.registry });
  }
}
