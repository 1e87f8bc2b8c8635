// Runs Python away from the page, so that the page never freezes.
// The first message brings the packed files, and each later one a workbook. Each gets one reply.
// It uses no Blob, since WebKit cannot read one in a worker that was started from a data: address.

async function unpacked(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

async function start(parts) {
  const imported = async (name) => {
    const source = new TextDecoder().decode(await unpacked(parts[name]));
    return import(`data:text/javascript,${encodeURIComponent(source)}`);
  };
  // Pyodide fetches its other files by name. Only the wasm file's type is looked at.
  self.fetch = async (address) =>
    new Response(await unpacked(parts[String(address).split("/").pop()]), {
      headers: { "Content-Type": "application/wasm" },
    });

  const { loadPyodide } = await imported("pyodide.mjs");
  const createPyodideModule = (await imported("pyodide.asm.mjs")).default;
  const env = { PYDANTIC_DISABLE_PLUGINS: "1", PYTHONDONTWRITEBYTECODE: "1" };
  const pyodide = await loadPyodide({ indexURL: "packed:/", createPyodideModule, env });
  const extractDir = pyodide.pyimport("site").getsitepackages()[0];
  pyodide.unpackArchive(await unpacked(parts["packages.zip"]), "zip", { extractDir });
  const checker = pyodide.pyimport("grader.web.offline.in_browser").Checker(extractDir);
  const asBytes = pyodide.runPython("lambda buffer: buffer.to_bytes()");
  return ({ bytes, name, experiment, isSure }) => {
    const data = asBytes(bytes);
    try {
      return checker.check(data, name, experiment, isSure);
    } finally {
      data.destroy();
    }
  };
}

let check;
onmessage = async ({ data }) => {
  try {
    if (check) return postMessage({ html: check(data) });
    check = await start(data);
    postMessage({});
  } catch (error) {
    postMessage({ error: String(error) });
  }
};
