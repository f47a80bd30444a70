import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { type ExtensionContext, workspace } from "vscode";

/** The nearest install, as Node would find it. One from before the language server has no page, and is passed over. */
function installFor(folder: string): string | undefined {
  const home = join(folder, "node_modules", "plainprompts");
  if (existsSync(join(home, "dist", "page"))) return home;
  return dirname(folder) === folder ? undefined : installFor(dirname(folder));
}

/** The folder of the plainprompts package to run. Nothing in a workspace is run before its user trusts it. */
export function findPackage({ extensionPath }: ExtensionContext): string {
  const folders = workspace.isTrusted ? (workspace.workspaceFolders ?? []) : [];
  const installed = folders.map(({ uri }) => installFor(uri.fsPath)).find(Boolean);
  return installed ?? join(extensionPath, "server", "node_modules", "plainprompts");
}
