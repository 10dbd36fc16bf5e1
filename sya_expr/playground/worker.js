// Runs the package under Pyodide, off the page's thread, so that typing stays smooth while it starts.
let python;

async function start(address) {
  const indexURL = new URL(address, location.href).href;
  const archive = fetch("sya_expr.zip").then((response) => response.arrayBuffer());
  const { loadPyodide } = await import(`${indexURL}pyodide.mjs`);
  const pyodide = await loadPyodide({ indexURL });
  pyodide.unpackArchive(await archive, "zip");
  return pyodide.pyimport("sya_expr.playground");
}

onmessage = async ({ data: { pyodide, body } }) => {
  try {
    python ??= start(pyodide);
    postMessage({ reply: (await python).answer(body) });
  } catch (error) {
    postMessage({ failure: String(error) });
  }
};
