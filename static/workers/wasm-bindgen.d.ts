/** Defined by the script that wasm-bindgen writes for a worker. */
declare function wasm_bindgen(options: { module_or_path: Promise<Response | WebAssembly.Module> }): Promise<{ memory: WebAssembly.Memory }>;
declare namespace wasm_bindgen {
  function serve(): void;
}
