// Starts `guiju lsp` for rule files, and again when its setting changes.
"use strict";

const os = require("os");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function start(watcher) {
  const command = vscode.workspace.getConfiguration("guiju").get("command") || "guiju";
  client = new LanguageClient(
    "guiju",
    "Guiju",
    // Windows looks for a program in the working folder first, so that must not be the opened folder.
    { command, args: ["lsp"], options: { cwd: os.homedir() } },
    {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "guiju" })),
      synchronize: { fileEvents: watcher },
    },
  );
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      vscode.env.language.startsWith("zh")
        ? `无法启动 ${command} lsp。请安装 Guiju，并在设置 guiju.command 中填写 guiju 程序的完整路径。`
        : `Could not start ${command} lsp. Install Guiju, and put the program's full path in the setting guiju.command.`,
    );
  }
}

async function deactivate() {
  if (client?.isRunning()) await client.stop();
}

async function activate(context) {
  const watcher = vscode.workspace.createFileSystemWatcher("**/*.{rule,examples}");
  const restart = vscode.workspace.onDidChangeConfiguration(async (event) => {
    if (!event.affectsConfiguration("guiju.command")) return;
    await deactivate();
    await start(watcher);
  });
  context.subscriptions.push(watcher, restart);
  await start(watcher);
}

module.exports = { activate, deactivate };
