// Talking to the server.

import { element } from "./dom.js";

export class Refusal extends Error {
  constructor(message, problems = [{ message, place: "", path: [] }]) {
    super(message);
    this.problems = problems;
  }
}

async function send(path, body) {
  const request = body && {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  };
  const response = await fetch(path, request).catch(() => {
    throw new Refusal("The server does not answer. Start it again with: valvekit serve");
  });
  if (response.ok) return response;
  const answer = await response.json().catch(() => null);
  if (answer) throw new Refusal(answer.error, answer.problems);
  throw new Refusal("The server failed. The terminal that runs it says why.");
}

export const ask = async (path, body) => (await send(path, body)).json();

export async function download(path, body) {
  const response = await send(path, body);
  const [, name] = response.headers.get("Content-Disposition").match(/filename="(.*)"/);
  const href = URL.createObjectURL(await response.blob());
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * A route of which only the newest answer matters. One request is under way at a time, so that
 * quick typing cannot queue work on the server; an answer that has been overtaken is dropped.
 */
export class Channel {
  #newest = null;
  #busy = false;

  constructor(path, answered, refused) {
    Object.assign(this, { path, answered, refused });
  }

  /** Drop whatever answer is on its way. */
  cancel() {
    this.#newest = null;
  }

  async request(body) {
    this.#newest = body;
    if (this.#busy) return;
    this.#busy = true;
    const outcome = await ask(this.path, body).then(
      (answer) => () => this.answered(answer),
      (error) => () => this.refused(error),
    );
    this.#busy = false;
    if (this.#newest === body) outcome();
    else if (this.#newest) await this.request(this.#newest);
  }
}
