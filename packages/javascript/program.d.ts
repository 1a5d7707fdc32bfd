// `cargo xtask package` writes program.js from the page's worker. The functions are those of
// crates/worker/src/bin/throng-file-worker/package.rs.

export type CallFile = [role: string, name: string, content: Uint8Array];
export type Listener = (activity: string, done: number) => void;

export type Column =
  | [name: string, kind: "number" | "date" | "time" | "boolean", values: Float64Array, names: null, holdsUsers: boolean]
  | [name: string, kind: "text", values: string, names: null, holdsUsers: boolean]
  | [name: string, kind: "category", values: Int32Array, names: string, holdsUsers: boolean];

export interface Program {
  initSync(options: { module: WebAssembly.Module }): { memory: WebAssembly.Memory };
  call(name: string, keywords: string, files: CallFile[], isAboutLast: boolean, progress: Listener): string;
  generate(recipe: string, files: CallFile[], progress: Listener): string;
  report(): string;
  table(name: string): Column[];
  write(keywords: string, sink: (name: string, piece: Uint8Array) => void): string;
}

/** The WebAssembly, gzipped and in Base64. */
export const packed: string;

/** A program that has no memory yet. */
export function bind(): Program;
