import { execFileSync } from "node:child_process";

/** Tests run the built programs, so the build must match the source. */
export default function build() {
  execFileSync(process.execPath, ["scripts/build.js"], { stdio: "inherit" });
}
