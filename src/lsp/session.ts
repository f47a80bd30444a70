import { type Connection, TextDocuments } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { PromptFile } from "../editor/prompt-file.js";
import { readSettings, type Settings } from "../editor/settings.js";
import { Workspace } from "../editor/workspace.js";
import { messageOf } from "../errors/errors.js";
import { sameData } from "../values/records.js";
import { DiagnosticsPublisher } from "./publish-diagnostics.js";
import { Uris } from "./uris.js";

/** Keeps a workspace in step with one editor, and that editor's diagnostics in step with the workspace. */
export class Session {
  readonly uris = new Uris();
  workspace: Workspace;
  /** Called when a file's preview or token counts may be different. */
  onChange = (): void => {};
  readonly #unsaved = new Map<string, string>();
  readonly #publisher: DiagnosticsPublisher;
  #settings: Settings;

  constructor(
    private readonly connection: Connection,
    rootUris: readonly string[],
    settings: unknown,
  ) {
    this.uris.setRoots(rootUris);
    this.#publisher = new DiagnosticsPublisher(connection, this.uris);
    this.#settings = readSettings(settings);
    this.workspace = this.#createWorkspace();

    const documents = new TextDocuments(TextDocument);
    documents.onDidChangeContent(({ document }) => this.#setText(document, document.getText()));
    documents.onDidClose(({ document }) => this.#setText(document, undefined));
    documents.listen(connection);
  }

  /** `undefined` unless it is a prompt. */
  fileAt(uri: string): PromptFile | undefined {
    const path = this.uris.pathOf(uri);
    return path !== undefined && this.workspace.isPrompt(path)
      ? this.workspace.files.fileAt(path)
      : undefined;
  }

  setSettings(given: unknown): void {
    const settings = readSettings(given);
    if (sameData(settings, this.#settings)) return;
    this.#settings = settings;
    this.#restart();
  }

  setRoots(rootUris: readonly string[]): void {
    this.uris.setRoots(rootUris);
    this.#restart();
  }

  #restart(): void {
    this.workspace.close();
    this.workspace = this.#createWorkspace();
  }

  #createWorkspace(): Workspace {
    return new Workspace(this.uris.roots, this.#settings, this.#unsaved, {
      onChange: () => this.#publish(),
      onError: (error) => this.connection.console.error(messageOf(error)),
    });
  }

  #publish(edited?: TextDocument): void {
    this.#publisher.publish(this.workspace.problems(), edited);
    this.onChange();
  }

  #setText(document: TextDocument, text: string | undefined): void {
    const path = this.uris.pathOf(document.uri);
    if (path === undefined) return;
    this.uris.setOpen(path, text === undefined ? undefined : document.uri);
    if (text === undefined) this.#unsaved.delete(path);
    else this.#unsaved.set(path, text);
    if (this.workspace.changed(path)) this.#publish(text === undefined ? undefined : document);
  }
}
