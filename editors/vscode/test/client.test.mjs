// The extension's own logic, with stand-ins for VS Code and its language client.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { test } from "node:test";
import { compileFunction } from "node:vm";
import { read } from "./scopes.mjs";

function activate(path) {
  const editor = { path, log: [], commands: new Map(), on: {} };
  const listen = (name) => (listener) => (editor.on[name] = listener);
  const vscode = {
    commands: {
      registerCommand: (name, run) => editor.commands.set(name, run),
      executeCommand: (_, { kind }) => editor.log.push(kind),
    },
    window: { showErrorMessage: (text) => editor.log.push(text) },
    workspace: {
      textDocuments: [],
      workspaceFolders: [{ uri: { fsPath: "/project" } }],
      getConfiguration: () => ({ get: () => editor.path }),
      onDidOpenTextDocument: listen("open"),
      onDidChangeTextDocument: listen("change"),
      onDidChangeConfiguration: listen("configure"),
    },
  };
  function LanguageClient(_id, _name, { command, args }) {
    this.start = async () => (command === "missing" ? Promise.reject(new Error()) : editor.log.push(`${command} ${args}`));
    this.dispose = async () => editor.log.push("stop");
  }
  const standIns = { vscode, "vscode-languageclient/node": { LanguageClient } };
  const extension = {};
  compileFunction(read("extension.js"), ["exports", "require"])(extension, (name) => standIns[name] ?? createRequire(import.meta.url)(name));
  extension.activate({ subscriptions: [] });
  return editor;
}

const document = (languageId, text) => ({ languageId, getText: () => text });

test("the server starts once, for the first table, and again when its path changes", async () => {
  const editor = activate("dectab");
  editor.on.open(document("rust", "fn main() {}"));
  assert.deepEqual(editor.log, []);
  editor.on.change({ document: document("rust", "dectab! {}") });
  editor.on.open(document("dectab", ""));
  for (editor.path of ["target/dectab", "~/dectab"]) await editor.on.configure({ affectsConfiguration: () => true });
  assert.deepEqual(editor.log, ["dectab lsp", "stop", "/project/target/dectab lsp", "stop", `${homedir()}/dectab lsp`]);
});

test("a missing command names the setting", async () => {
  const editor = activate("missing");
  await editor.commands.get("dectab.restart")();
  assert.match(editor.log.join(), /Cannot run "missing lsp".*dectab\.path/);
});

test("each command of the manifest exists", () => {
  const editor = activate("dectab");
  const declared = JSON.parse(read("package.json")).contributes.commands.map(({ command }) => command);
  assert.deepEqual([...editor.commands.keys()], declared);
  editor.commands.get("dectab.column.left")();
  assert.deepEqual(editor.log, ["refactor.rewrite.column.left"]);
});
