// Runs Ruff's WebAssembly build over the files given, with the settings in pyproject.toml.
const { execFileSync } = require("node:child_process");
const { readFileSync } = require("node:fs");
const { PositionEncoding, Workspace } = require("@astral-sh/ruff-wasm-nodejs");

const readSettings =
  "import json, tomllib; print(json.dumps(tomllib.load(open('pyproject.toml', 'rb'))['tool']['ruff']))";
const ruff = new Workspace(JSON.parse(execFileSync("python3", ["-c", readSettings])), PositionEncoding.Utf32);

for (const path of process.argv.slice(2)) {
  for (const { start_location: place, code, message } of ruff.check(readFileSync(path, "utf8"))) {
    console.log(`${path}:${place.row}:${place.column}: ${code} ${message}`);
    process.exitCode = 1;
  }
}
