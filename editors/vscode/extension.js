// Starts `dectab lsp` once a table is open, and gives its column edits the names of commands.
const os = require("node:os");
const path = require("node:path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const COLUMN_EDITS = ["insert", "duplicate", "left", "right", "delete"];

// The client, once it has started or failed to. Until a table is opened, there is none.
let started;

function command() {
  const written = vscode.workspace.getConfiguration("dectab").get("path") || "dectab";
  if (path.basename(written) === written) return written;
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? "";
  return path.resolve(folder, written.replace(/^~(?=[/\\])/, os.homedir));
}

async function start() {
  const server = { command: command(), args: ["lsp"] };
  const client = new LanguageClient("dectab", "dectab", server, {
    documentSelector: ["dectab", "rust"].flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))),
  });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot run "${server.command} lsp". Install the dectab command, or set dectab.path.`);
  }
  return client;
}

async function stop(starting) {
  const client = await starting;
  // A client that never ran refuses to stop, and leaves nothing behind.
  await client?.dispose().catch(() => {});
}

function restart() {
  started = stop(started).then(start);
  return started;
}

// Rust projects without tables get no server, and no complaint that it is missing.
function startFor(document) {
  if (started) return;
  if (document.languageId === "dectab" || (document.languageId === "rust" && document.getText().includes("dectab"))) {
    started = start();
  }
}

exports.activate = (context) => {
  const edit = (name) =>
    vscode.commands.executeCommand("editor.action.codeAction", { kind: `refactor.rewrite.column.${name}`, apply: "ifSingle" });
  context.subscriptions.push(
    ...COLUMN_EDITS.map((name) => vscode.commands.registerCommand(`dectab.column.${name}`, () => edit(name))),
    vscode.commands.registerCommand("dectab.restart", restart),
    vscode.workspace.onDidOpenTextDocument(startFor),
    vscode.workspace.onDidChangeTextDocument((change) => startFor(change.document)),
    vscode.workspace.onDidChangeConfiguration((change) => started && change.affectsConfiguration("dectab.path") && restart()),
  );
  vscode.workspace.textDocuments.forEach(startFor);
};

exports.deactivate = () => stop(started);
