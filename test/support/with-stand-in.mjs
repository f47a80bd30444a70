// Runs a module whose clients call a stand-in for the models' APIs: node with-stand-in.mjs <module>
import { pathToFileURL } from "node:url";
import { startFakeProvider } from "../../examples/fake-provider.mjs";

/** It calls the first tool of an OpenAI request once, and then answers with that tool's result. */
function answer({ tools, messages, response_format: format, output_config: config }, response) {
  const last = messages?.at(-1);
  if (last?.role === "tool") return last.content;
  if (!tools?.[0]?.function) return format || config ? '{"queue":"billing"}' : "A canned answer.";
  const call = {
    id: "call-1",
    type: "function",
    function: { name: tools[0].function.name, arguments: '{"id":"A7"}' },
  };
  const message = { role: "assistant", content: null, tool_calls: [call] };
  response.setHeader("content-type", "application/json");
  response.end(JSON.stringify({ choices: [{ index: 0, message, finish_reason: "tool_calls" }] }));
  return undefined;
}

const provider = await startFakeProvider(answer);
for (const name of ["OPENAI", "ANTHROPIC"]) {
  process.env[`${name}_API_KEY`] = "test";
  process.env[`${name}_BASE_URL`] = provider.url;
}
await import(pathToFileURL(process.argv[2]).href).finally(provider.close);
