// Carries the adapter protocol between the runner and adapter.js, and shows how the run is going.

import { Adapter } from "./adapter.js";

const element = (id) => document.getElementById(id);
const bytesOf = async (response) => new Uint8Array(await response.arrayBuffer());
const textOf = (bytes) => new TextDecoder().decode(bytes);

// The runner takes the end of this stream for the end of the tab.
const status = new EventSource("status");
let files = 0;

function finish(text) {
  status.close();
  element("state").textContent = text;
  element("progress").hidden = true;
}

function showStatus({ reload, done, total }) {
  if (reload) location.reload();
  if (total > 0) Object.assign(element("progress"), { max: total, value: done });
  const count = total > 0 ? `${done} of ${total} cases` : `${files} files`;
  element("state").textContent = `${count} done. Keep this tab in front; if it crashes, reload it.`;
}

function showReport(html) {
  if (html.length === 0) return finish("Done. The result is in the terminal.");
  finish("Done.");
  const address = URL.createObjectURL(new Blob([html], { type: "text/html" }));
  Object.assign(element("report"), { src: address, hidden: false });
  Object.assign(element("save"), { href: address, hidden: false });
}

// Resolves to the number of this visit.
function arrive() {
  return new Promise((resolve, reject) => {
    status.onerror = () => reject(new Error("pngcert doesn't answer"));
    status.onmessage = ({ data }) => {
      const news = JSON.parse(data);
      showStatus(news);
      resolve(news.visit);
    };
  });
}

// Resolves to the runner's next message: a line, and the bytes after it.
async function post(address, parts) {
  const response = await fetch(address, { method: "POST", body: joined(parts) });
  // The runner gave up waiting for this answer.
  if (response.status === 410) location.reload();
  if (!response.ok) throw new Error(`pngcert answered ${response.status}`);
  const message = await bytesOf(response);
  const end = message.indexOf(10);
  return { words: textOf(message.subarray(0, end)).split(" "), bytes: message.subarray(end + 1) };
}

// A Blob would do this, but each one is a round trip to another process.
function joined(parts) {
  const arrays = parts.map((part) => (typeof part === "string" ? new TextEncoder().encode(part) : part));
  const whole = new Uint8Array(arrays.reduce((sum, array) => sum + array.length, 0));
  let offset = 0;
  for (const array of arrays) {
    whole.set(array, offset);
    offset += array.length;
  }
  return whole;
}

async function run() {
  const visit = await arrive();
  const [probe, pixels] = await Promise.all(["probe.png", "probe.rgba"].map((name) => fetch(name).then(bytesOf)));
  let adapter;
  try {
    adapter = await Adapter.calibrated(probe, pixels);
  } catch (error) {
    finish(`This browser can't be certified: ${error.message}.`);
    await fetch(`greeting?${visit}`, { method: "POST", body: `error ${error.message}` }).catch(() => {});
    return;
  }
  element("note").textContent = adapter.note();

  let { words, bytes } = await post(`greeting?${visit}`, [await adapter.greeting()]);
  while (words[0] === "decode") {
    const answer = await adapter.answer(bytes, words.slice(2));
    files += 1;
    ({ words, bytes } = await post(`answer?${visit}`, answer));
  }
  if (words[0] === "busy") finish("The run is going on in another tab.");
  else showReport(bytes);
}

run().catch((error) => finish(`The run stopped: ${error.message}. See the terminal.`));
