import os from "node:os";
import { format } from "prettier";

export function describeMachine(runs) {
  const machine = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model.trim()}, ${os.type()}`;
  const load = `load ${os.loadavg()[0].toFixed(1)} at the start`;
  return `Medians of ${runs} runs unless a row says otherwise. ${machine}, Node ${process.versions.node}, ${load}.`;
}

/** A Markdown table, laid out as the docs are. The first row of each comparison is ours. */
export function renderTable(results) {
  const usualRuns = Math.min(...results.map(({ rows }) => rows[0].runs));
  const lines = results.flatMap(({ title, rows }) =>
    rows.map((row, index) => {
      const verdicts = row.targets.map((target) => target(rows[0], row));
      const notes = [row.result, row.runs !== usualRuns && `${row.runs} run${row.runs > 1 ? "s" : ""}`];
      return [
        index === 0 ? title : "",
        [row.name, ...notes].filter(Boolean).join(", "),
        seconds(row.wall),
        seconds(row.cpu),
        `${Math.round(row.memory)} MB`,
        verdicts.map(({ seen }) => seen).join(", "),
        verdicts.map(({ wanted, met }) => `${wanted}: ${met ? "met" : "**missed**"}`).join("; "),
      ];
    }),
  );
  const head = ["Work", "Run", "Wall", "CPU", "Memory", "Ours against it", "Target"];
  const rule = ["-", "-", "-:", "-:", "-:", "-", "-"];
  const table = [head, rule, ...lines].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
  return format(table, { parser: "markdown" });
}

function seconds(value) {
  return `${value.toFixed(value < 1 ? 3 : value < 10 ? 2 : 1)} s`;
}
