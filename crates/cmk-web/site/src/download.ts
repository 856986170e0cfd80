// A project as a ZIP file, for a real CMake.

import { strToU8, zipSync } from "fflate";

import { element } from "./dom.ts";
import type { Files } from "./project.ts";

export function download(name: string, files: Files): void {
  const entries = [...files].map(([path, text]) => [`${name}/${path}`, strToU8(text)]);
  const archive = new Uint8Array(zipSync(Object.fromEntries(entries)));
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([archive], { type: "application/zip" }));
  link.download = `${name}.zip`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
