// Starts `stepcheck lsp` once a file written in ecmarkup is open. The server does all else.

import path from 'node:path';
import * as vscode from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';

import { locate } from './locate.mjs';

/** @type {LanguageClient | undefined} */
let client;

/** @param {vscode.TextDocument} document */
function isEcmarkup(document) {
  return document.uri.scheme === 'file' && document.languageId === 'html' && document.getText().includes('<emu-');
}

async function start() {
  const document = client ? undefined : vscode.workspace.textDocuments.find(isEcmarkup);
  if (!document) return;
  const cwd = vscode.workspace.getWorkspaceFolder(document.uri)?.uri.fsPath ?? path.dirname(document.uri.fsPath);
  const settings = vscode.workspace.getConfiguration('stepcheck');
  const command = locate(settings.get('path', ''), cwd, process.platform);
  const shell = command.endsWith('.cmd'); // as npm installs commands on Windows
  client = new LanguageClient(
    'stepcheck',
    { command: shell ? `"${command}"` : command, args: ['lsp'], options: { cwd, shell } },
    {
      documentSelector: [{ scheme: 'file', language: 'html' }],
      initializationOptions: settings,
      synchronize: { configurationSection: 'stepcheck' },
    },
  );
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Could not run "${command} lsp". Install stepcheck, or name it in the setting stepcheck.path.`);
  }
}

async function restart() {
  await deactivate();
  await start();
}

/** @param {vscode.ExtensionContext} context */
export async function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand('stepcheck.restart', restart),
    vscode.workspace.onDidOpenTextDocument(start),
    vscode.workspace.onDidSaveTextDocument(start),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('stepcheck.path') && restart()),
  );
  await start();
}

export async function deactivate() {
  const running = client;
  client = undefined;
  if (running?.isRunning()) await running.stop();
}
