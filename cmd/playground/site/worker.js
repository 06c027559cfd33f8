"use strict";
// The worker. It is sent {module} once and then {request}s, and posts {output}, {response} and {crash}.

importScripts("wasm_exec.js");

let ready;
let complaint = ""; // what Go's runtime wrote before it gave up

function crash(reason) {
  const text = `${reason} ${complaint}`;
  if (/call stack|recursion/i.test(text)) {
    reason = "This nests too deeply for the browser's stack. The installed command has a larger one.";
  } else if (/out of memory/i.test(text)) {
    reason = "The browser has no more memory for this program.";
  } else {
    reason = `internal error: ${complaint.split("\n")[0] || reason}`;
  }
  postMessage({ crash: reason });
}

async function start(module) {
  const go = new Go();
  fs.writeSync = (_, bytes) => {
    complaint += new TextDecoder().decode(bytes);
    return bytes.length;
  };
  go.exit = (code) => crash(`exit status ${code}`);
  go.run(await WebAssembly.instantiate(module, go.importObject)).catch(crash);
}

// printer posts output at once, since a busy program leaves no turn for a timer.
function printer() {
  const decoder = new TextDecoder();
  return (bytes) => postMessage({ output: decoder.decode(bytes, { stream: true }) });
}

onmessage = async ({ data }) => {
  try {
    if (data.module) {
      ready = start(data.module);
      return;
    }
    await ready;
    denoteAnswer(JSON.stringify(data.request), printer(), (response) => postMessage({ response: JSON.parse(response) }));
  } catch (error) {
    crash(error);
  }
};

onerror = (message) => {
  crash(message);
  return true;
};
