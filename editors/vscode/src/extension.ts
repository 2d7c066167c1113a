// Starts `ntlang lsp` for the editor, and adds a command that runs the open file.

import { execFile } from "node:child_process";
import { dirname } from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const LANGUAGES = ["ntlang", "let", "cell", "pest"];

let client: LanguageClient | undefined;

function program(): string {
  return vscode.workspace.getConfiguration("ntlang").get("path", "ntlang");
}

/** Tells the user what to do if the program cannot be started. */
async function isInstalled(): Promise<boolean> {
  try {
    await promisify(execFile)(program(), ["--version"]);
    return true;
  } catch {
    const advice = "Install it with `cargo install --locked --path .` in its checkout, or set ntlang.path.";
    void vscode.window.showErrorMessage(`ntlang is not installed: cannot start "${program()}". ${advice}`);
    return false;
  }
}

async function runFile(): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  if (document === undefined || !(await isInstalled()) || !(await document.save())) {
    return;
  }
  // No shell is involved, so any file name is safe.
  const execution = new vscode.ProcessExecution(program(), [document.fileName], { cwd: dirname(document.fileName) });
  const task = new vscode.Task({ type: "process" }, vscode.TaskScope.Workspace, "run", "ntlang", execution);
  await vscode.tasks.executeTask(task);
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  context.subscriptions.push(vscode.commands.registerCommand("ntlang.run", runFile));
  if (await isInstalled()) {
    const documentSelector = LANGUAGES.map((language) => ({ language }));
    client = new LanguageClient("ntlang", { command: program(), args: ["lsp"] }, { documentSelector });
    await client.start();
  }
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
