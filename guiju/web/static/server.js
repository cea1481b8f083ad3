// Questions to the server, and keeping their answers in step with what is on the page.

import { h } from "./dom.js";
import { session, t } from "./session.js";

async function post(action, body) {
  let response;
  try {
    response = await fetch(`/api/${action}`, { method: "POST", body });
  } catch {
    throw new Error(t("The workbench does not answer. Is guiju serve still running?", "工作台没有响应，请确认 guiju serve 仍在运行。"));
  }
  if (response.ok) return response;
  const said = await response.json().catch(() => null);
  throw new Error(said?.error?.[session.lang] ?? `HTTP ${response.status}`);
}

const send = (action, data) => post(action, JSON.stringify({ lang: session.lang, ...data }));

export const ask = async (action, data = {}) => (await send(action, data)).json();

export async function upload(file) {
  const limit = session.start.upload_limit;
  if (file.size > limit) {
    const size = `${limit / 1e6} MB`;
    throw new Error(t(`${file.name} is larger than the limit of ${size}; use guiju check.`, `${file.name} 超过 ${size} 的上限，请改用 guiju check。`));
  }
  return (await (await post(`upload?name=${encodeURIComponent(file.name)}`, file)).json()).upload;
}

/** Gives the warnings about the file. */
export async function download(action, data, name) {
  const response = await send(action, data);
  const address = URL.createObjectURL(await response.blob());
  h("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
  return JSON.parse(response.headers.get("Guiju-Warnings")).map((words) => words[session.lang]);
}

/**
 * A function to call whenever the question changes. It calls `stale` at once, and later `show` or `fail` for the
 * newest question only. One question is out at a time, so fast typing cannot swamp the server.
 */
export function live({ question, stale, show, fail, pause = 0 }) {
  let asked = 0;
  let busy = false;
  let timer;
  async function run() {
    timer = null;
    if (busy) return;
    busy = true;
    const mine = asked;
    const outcome = await Promise.resolve().then(question).then(
      (answer) => () => show(answer),
      (error) => () => fail(error),
    );
    busy = false;
    if (mine === asked) outcome();
    else if (!timer) run();
  }
  return (wait = pause) => {
    asked += 1;
    stale();
    clearTimeout(timer);
    timer = setTimeout(run, wait);
  };
}
