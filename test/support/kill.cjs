// With `node --require`: the process is killed just before it renames, links or deletes a file for the KILL_AT-th time.
const fs = process.getBuiltinModule("node:fs");

let left = Number(process.env.KILL_AT);
for (const name of ["rename", "symlink", "unlink", "rm"]) {
  const real = fs.promises[name];
  fs.promises[name] = (...args) => {
    const counts = name !== "rm" || fs.existsSync(args[0]);
    if (counts && --left === 0) process.kill(process.pid, "SIGKILL");
    return real(...args);
  };
}
