import { Prompt } from "plainprompts";
import farewell from "./farewell.txt?prompt";
import source from "./welcome.txt?raw";

// Parsed in the browser, with no plugin.
document.querySelector("#raw").textContent = Prompt.fromString(source, { path: "welcome.txt" }).format({
  name: "Ada",
});

// Parsed and checked at build time by the plugin.
document.querySelector("#embedded").textContent = farewell.format({ name: "Ada" });
