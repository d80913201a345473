// Writes the library's declarations to dist/types: those that src/index.ts reaches through its types, and no others.
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const { config } = ts.readConfigFile("tsconfig.types.json", ts.sys.readFile);
const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
const program = ts.createProgram(fileNames, options);

const reached = new Set(fileNames.map((file) => path.resolve(file)));
for (const file of reached) {
  const { diagnostics } = program.emit(program.getSourceFile(file), (output, text) => {
    for (const { fileName: name } of ts.preProcessFile(text).importedFiles) {
      // Libraries are bundled and not installed, so a user's compiler would not find their types.
      if (!name.startsWith(".")) throw new Error(`The library's types reach "${name}" through ${file}.`);
      reached.add(path.resolve(path.dirname(file), name));
    }
    mkdirSync(path.dirname(output), { recursive: true });
    writeFileSync(output, text);
  });
  for (const { messageText } of diagnostics)
    throw new Error(`${file}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`);
}
