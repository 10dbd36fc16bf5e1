// Asks Python: the server's, or in an exported site Pyodide's, in a worker.
import { pageData } from "../../../tracing/views/page/scripts/dom.js";
import { requestOf } from "./fields.js";

const SECONDS_OF_PATIENCE = 30;
const TOO_SLOW = `There is no answer after ${SECONDS_OF_PATIENCE} seconds. Try a shorter text.`;

let lastInQueue = Promise.resolve();
let worker = null;
let workerStart = null;
let isWorkerReady = false;

/** A site holds the replies to its examples. */
export function readyReply(request) {
  const wanted = JSON.stringify(request);
  return pageData.ready?.find((example) => JSON.stringify(requestOf(example.fields)) === wanted)?.reply;
}

/** One request is out at a time. One that is no longer wanted when its turn comes is not sent. */
export function ask(request, isWanted = () => true) {
  const send = pageData.runtime ? askWorker : askServer;
  lastInQueue = lastInQueue
    .then(() => (isWanted() ? send(JSON.stringify(request), isWanted) : null))
    .catch((error) => ({ problem: error.message, where: "python" }));
  return lastInQueue;
}

async function askServer(body) {
  let response;
  try {
    response = await fetch("trace", {
      method: "POST",
      body,
      signal: AbortSignal.timeout(SECONDS_OF_PATIENCE * 1000),
    });
  } catch (error) {
    if (error.name === "TimeoutError") throw new Error(TOO_SLOW);
    throw new Error("The server does not answer. Is sya-expr playground still running?");
  }
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

export function isPythonStarting() {
  return workerStart !== null && !isWorkerReady;
}

/** Ahead of the first question, since it takes seconds. If it fails, that question tries again and tells. */
export function warmUp() {
  if (pageData.runtime) startWorker().catch(stopWorker);
}

async function startWorker() {
  if (location.protocol === "file:") {
    throw new Error("Only the examples work from a file. To type your own, put this folder on a web server.");
  }
  worker ??= new Worker(`worker.js?${pageData.version}`, { type: "module" });
  workerStart ??= exchange(pageData.runtime);
  await workerStart;
  isWorkerReady = true;
}

function stopWorker() {
  worker?.terminate();
  worker = null;
  workerStart = null;
  isWorkerReady = false;
}

async function askWorker(body, isWanted) {
  try {
    await startWorker();
    return isWanted() ? JSON.parse(await withinPatience(exchange(body))) : null;
  } catch (error) {
    stopWorker(); // it may be busy or broken for good, so the next question gets a new one
    throw error;
  }
}

function exchange(message) {
  return new Promise((resolve, reject) => {
    const fail = (cause) => reject(new Error(`Python could not run here: ${cause}`));
    worker.onmessage = ({ data }) => (data.failure ? fail(data.failure) : resolve(data.result));
    worker.onerror = () => fail("worker.js did not load");
    worker.postMessage(message);
  });
}

function withinPatience(promise) {
  const timeout = new Promise((_, reject) =>
    setTimeout(reject, SECONDS_OF_PATIENCE * 1000, new Error(TOO_SLOW)),
  );
  return Promise.race([promise, timeout]);
}
