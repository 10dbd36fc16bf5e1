// Runs the package under Pyodide, off the page's thread, so that the page stays alive while it works.
// The first message says where Pyodide is, and each later one is a request. Each gets one answer.
let replies = null;

// Pyodide calls this. Streaming needs the server to know the type of `.wasm`, and an older nginx does not.
WebAssembly.instantiateStreaming = async (response, imports) => {
  try {
    return await WebAssembly.instantiate(await (await response).arrayBuffer(), imports);
  } catch (error) {
    postMessage({ failure: "pyodide.asm.wasm did not load" }); // Pyodide would only log it, and wait for ever
    throw error;
  }
};

async function start({ folder, loader, core }) {
  const absolute = (address) => new URL(address, location.href).href;
  const archive = fetch(`sya_expr.zip${location.search}`);
  const { loadPyodide } = await import(absolute(loader));
  const createPyodideModule = core ? (await import(absolute(core))).default : undefined;
  const pyodide = await loadPyodide({ indexURL: absolute(folder), createPyodideModule });
  pyodide.unpackArchive(await (await archive).arrayBuffer(), "zip");
  replies = pyodide.pyimport("sya_expr.playground.replies");
}

addEventListener("message", async ({ data }) => {
  try {
    postMessage({ result: replies ? replies.answer(data) : await start(data) });
  } catch (error) {
    postMessage({ failure: String(error).trim().split("\n").at(-1) });
  }
});
