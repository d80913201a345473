// The process in which a project's own TypeSpec compiler runs: see ../compiler-process.ts. It is started with
// `node --eval`, asks its parent for the repository's files, and lets emitters write only to a scratch folder.
import fs from "node:fs";
import { register } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";

const answers = new Map();
let questions = 0;

process.on("disconnect", () => process.exit());
process.on("message", ({ id, answer, job, describer }) => {
  if (!job) return answers.get(id)(answer);
  compile(job, describer).then(
    (result) => process.send({ result }),
    (error) => process.send({ failure: String(error?.error?.message ?? error?.message ?? error) }),
  );
});

const slashed = (file) => file.replaceAll("\\", "/");
const moduleOf = (code) => `data:text/javascript,${encodeURIComponent(code)}`;

function ask(file) {
  return new Promise((resolve) => {
    answers.set(++questions, resolve);
    process.send({ id: questions, file });
  });
}

async function compile(job, describer) {
  if (job.scripts.length > 0) serveScripts(job.scripts);
  const tsp = await import(pathToFileURL(job.compiler).href);
  const { describeDiagnostic, declarationsOf } = await import(moduleOf(describer));
  const { entry: entrypoint, cwd, scratch, emit } = job;
  const staged = (file) => (file.startsWith(scratch) ? file : `${scratch}/${file.replace(/^\/|:/, "")}`);
  const host = createHost(tsp, job, staged);
  process.chdir(fs.existsSync(cwd) ? cwd : job.root);
  const [options, faults] = await tsp.resolveCompilerOptions(host, {
    entrypoint,
    cwd,
    env: process.env,
    overrides: job.outputDir ? { outputDir: job.outputDir } : {},
  });
  const describe = (list) => list.map((diagnostic) => describeDiagnostic(tsp, diagnostic));
  if (faults.some(({ severity }) => severity === "error")) return { diagnostics: describe(faults) };

  const byEmitter = { ...options.options };
  for (const [name, folder] of Object.entries(job.folders))
    byEmitter[name] = { ...byEmitter[name], "emitter-output-dir": folder };
  const folders = job.outputDir ? [] : [options.outputDir];
  for (const [name, { "emitter-output-dir": folder, ...rest }] of Object.entries(byEmitter)) {
    if (folder === undefined) continue;
    if (!job.known.includes(name)) folders.push(folder);
    byEmitter[name] = { ...rest, "emitter-output-dir": staged(folder) };
  }
  const seeded = emit.some((name) => !job.known.includes(name))
    ? folders.flatMap((folder) => seed(folder, staged))
    : [];
  const program = await tsp.compile(host, entrypoint, {
    ...options,
    emit,
    options: byEmitter,
    outputDir: staged(options.outputDir),
    // Warnings must not keep the contracts from being emitted and compared.
    warningAsError: false,
  });
  const unstaged = (file) => path.resolve(file.slice(scratch.length).replace(/^\/(\w)\//, drive));
  return {
    diagnostics: describe([...faults, ...program.diagnostics]),
    warnsAsError: options.warningAsError,
    files: filesUnder(scratch)
      .filter((file) => fs.statSync(file).mtimeMs !== 0)
      .map((file) => [unstaged(file), fs.readFileSync(file, "utf8")]),
    removed: seeded.filter((file) => !fs.existsSync(staged(file))),
    declarations: program.hasError() ? [] : declarationsOf(tsp, program),
  };
}

const drive = (match, letter) => (process.platform === "win32" ? `${letter}:/` : match);

function filesUnder(folder) {
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return /^(node_modules|\.git)$/.test(entry.name) ? [] : filesUnder(file);
    return entry.isFile() ? [file] : [];
  });
}

/** An emitter may keep a file that is already there, such as a scaffold that the user has filled in. */
function seed(folder, staged) {
  const files = filesUnder(folder);
  for (const file of files) {
    fs.cpSync(file, staged(file));
    fs.utimesSync(staged(file), 0, 0);
  }
  return files;
}

function createHost({ NodeHost, createSourceFile }, { root, scratch, borrowed }, staged) {
  const known = new Map();
  const moved = (file) =>
    borrowed && `${file}/`.startsWith(`${borrowed.as}/`)
      ? borrowed.folder + file.slice(borrowed.as.length)
      : file;
  /** Undefined for what is read from disk. */
  async function lookUp(file) {
    const relative = slashed(path.relative(root, file));
    const isOutside = /^\.\.(\/|$)|(^|\/)node_modules(\/|$)/.test(relative) || path.isAbsolute(relative);
    if (isOutside || relative === "" || file.startsWith(scratch)) return undefined;
    if (!known.has(relative)) known.set(relative, ask(relative));
    const found = await known.get(relative);
    if (found.kind === "missing") throw Object.assign(new Error(`No such file: ${file}`), { code: "ENOENT" });
    return found.kind === "disk" ? undefined : found;
  }
  return {
    ...NodeHost,
    logSink: { log() {} },
    async readFile(file) {
      const text = (await lookUp(file))?.text;
      return text === undefined ? NodeHost.readFile(moved(file)) : createSourceFile(text, file);
    },
    async stat(file) {
      const kind = (await lookUp(file))?.kind;
      if (!kind) return NodeHost.stat(moved(file));
      return { isFile: () => kind === "file", isDirectory: () => kind === "folder" };
    },
    realpath: async (file) => ((await lookUp(file)) ? file : NodeHost.realpath(moved(file))),
    writeFile(file, content) {
      fs.mkdirSync(path.dirname(staged(file)), { recursive: true });
      return NodeHost.writeFile(staged(file), content);
    },
    mkdirp: (folder) => NodeHost.mkdirp(staged(folder)),
    rm: (file, options) => fs.promises.rm(staged(file), { ...options, force: true }),
  };
}

let isServing = false;

/** The project's own JavaScript as a commit has it. Node would import the work tree's. */
function serveScripts(scripts) {
  if (isServing) return;
  isServing = true;
  const texts = Object.fromEntries(scripts.map(([file, text]) => [pathToFileURL(file).href, text]));
  const hooks = `
    const texts = ${JSON.stringify(texts)};
    export function resolve(specifier, context, next) {
      const url = /^(\\.|file:)/.test(specifier) && new URL(specifier, context.parentURL).href;
      return url in texts ? { url, shortCircuit: true } : next(specifier, context);
    }
    export function load(url, context, next) {
      return url in texts ? { format: "module", source: texts[url], shortCircuit: true } : next(url, context);
    }`;
  register(moduleOf(hooks));
}
