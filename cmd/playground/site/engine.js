"use strict";
// The engine: denote's WebAssembly, in a worker that can be ended at any moment.

async function compileDenote() {
  const response = await fetch("denote.wasm.gz");
  if (!response.ok) throw new Error(`denote.wasm.gz: ${response.status} ${response.statusText}`);
  const blob = await response.blob();
  const [first] = new Uint8Array(await blob.slice(0, 1).arrayBuffer());
  const unpacked = first === 0; // some hosts have the browser do it
  const stream = unpacked ? blob.stream() : blob.stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(new Response(stream, { headers: { "Content-Type": "application/wasm" } }));
}

const engine = {
  module: compileDenote(),
  worker: null,
  job: null, // {print, resolve}, while a request is under way

  // start makes a worker, which gets ready before it is needed.
  start() {
    const thread = new Worker("worker.js");
    const sent = this.module.then((module) => thread.postMessage({ module }));
    const worker = (this.worker = { thread, sent });
    const fail = (reason) => this.worker === worker && this.job && this.stop({ tone: "bad", status: reason });
    sent.catch(() => {}); // told to whoever asks
    thread.onerror = (event) => fail(`denote could not run: ${event.message ?? "its worker did not load"}`);
    thread.onmessage = ({ data }) => {
      if (this.worker !== worker) return;
      if (data.output) this.job?.print(data.output);
      if (data.response) this.finish(data.response);
      if (data.crash) fail(data.crash);
    };
  },

  // ask resolves to the response to a request. print hears the output before that.
  ask(request, print) {
    if (this.job) this.stop(null);
    const { thread, sent } = this.worker;
    return new Promise((resolve) => {
      this.job = { print, resolve };
      sent.then(() => thread.postMessage({ request }), (error) => this.finish({ tone: "bad", status: `denote did not load: ${error.message}` }));
    });
  },

  // stop ends the worker, and gives its request this response.
  stop(response) {
    this.worker.thread.terminate();
    this.start();
    this.finish(response);
  },

  finish(response) {
    this.job?.resolve(response);
    this.job = null;
  },
};
