// A stand-in for the OpenAI and Anthropic APIs on loopback, so that the examples run offline.
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

const halves = (text) => [text.slice(0, 5), text.slice(5)];

function openai({ model }, text, input, output) {
  const base = { id: "chat-1", created: 0, model };
  const usage = { prompt_tokens: input, completion_tokens: output, total_tokens: input + output };
  return {
    whole: {
      ...base,
      usage,
      choices: [{ index: 0, message: { role: "assistant", content: text }, finish_reason: "stop" }],
    },
    events: [
      ...halves(text).map((content) => ({ ...base, choices: [{ index: 0, delta: { content } }] })),
      { ...base, usage, choices: [{ index: 0, delta: {}, finish_reason: "stop" }] },
    ],
  };
}

function anthropic({ model }, text, input, output) {
  const usage = { input_tokens: input, output_tokens: output };
  const message = { id: "msg-1", type: "message", role: "assistant", model, usage };
  return {
    whole: { ...message, content: [{ type: "text", text }], stop_reason: "end_turn" },
    events: [
      { type: "message_start", message: { ...message, content: [] } },
      { type: "content_block_start", index: 0, content_block: { type: "text", text: "" } },
      ...halves(text).map((piece) => ({
        type: "content_block_delta",
        index: 0,
        delta: { type: "text_delta", text: piece },
      })),
      { type: "content_block_stop", index: 0 },
      { type: "message_delta", delta: { stop_reason: "end_turn" }, usage },
      { type: "message_stop" },
    ],
  };
}

function responses({ model }, text, input, output) {
  const content = [{ type: "output_text", text, annotations: [] }];
  const usage = { input_tokens: input, output_tokens: output };
  const message = { id: "msg-1", type: "message", role: "assistant", status: "completed", content };
  return {
    whole: { id: "resp-1", object: "response", created_at: 0, model, usage, output: [message] },
    events: [],
  };
}

function cannedAnswer(body) {
  return body.response_format || body.output_config?.format || body.text?.format
    ? '{"queue":"billing"}'
    : "A canned answer.";
}

/** `answer(body, response)` gives the text to send, or nothing if it has dealt with the response itself. */
export async function startFakeProvider(answer = cannedAnswer) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const body = await json(request);
    requests.push(body);
    const text = await answer(body, response);
    if (text === undefined) return;
    const tokens = [JSON.stringify(body.messages ?? body.input), text].map(({ length }) =>
      Math.ceil(length / 4),
    );
    const reply = { messages: anthropic, responses }[request.url.split("/").at(-1)] ?? openai;
    const { whole, events } = reply(body, text, ...tokens);
    response.setHeader("content-type", body.stream ? "text/event-stream" : "application/json");
    const stream = events.map(
      (event) => `${event.type ? `event: ${event.type}\n` : ""}data: ${JSON.stringify(event)}\n\n`,
    );
    response.end(body.stream ? stream.join("") : JSON.stringify(whole));
  });
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `http://127.0.0.1:${server.address().port}`, requests, close };
}
