import { render } from "preact";
import { FolderPage } from "./folder-page.js";
import { serverConnection } from "./server-connection.js";

render(<FolderPage connection={serverConnection()} />, document.body);
