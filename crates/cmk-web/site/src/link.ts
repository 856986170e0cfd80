// A whole project in an address: `#project=1.DATA`, where 1 is the format's version and DATA is
// JSON, compressed by zlib, in base64url. docs/playground.md promises that such links keep working.

import { type Files, TOP_FILE, filesFrom } from "./project.ts";

export const LINK_START = "#project=";
const VERSION = "1";
const LONGEST_LINK = 100_000;
const MOST_BYTES = 1_000_000;
const TOO_LARGE = "It is too large: a link has at most 100,000 characters, and 1 MB of files.";

export interface Shared {
  files: Files;
  /** The file to show first. */
  open: string;
  /** The name of the lesson that the project began as. */
  lesson?: string;
}

/** Throws the reason if the project does not fit. */
export async function encode({ files, open, lesson }: Shared): Promise<string> {
  const json = new Blob([JSON.stringify({ files: Object.fromEntries(files), open, lesson })]);
  const compressed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(compressed), (byte) => String.fromCharCode(byte)).join(""));
  const fragment = `${LINK_START}${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
  if (json.size > MOST_BYTES || fragment.length > LONGEST_LINK) throw new Error(TOO_LARGE);
  return fragment;
}

/** Gives nothing if the text is too long. It goes in small pieces, so that it can stop early. */
async function inflate(data: string): Promise<string | undefined> {
  const PIECE = 1024;
  const bytes = Uint8Array.from(atob(data.replaceAll("-", "+").replaceAll("_", "/")), (it) => it.charCodeAt(0));
  const pieces = new ReadableStream<BufferSource>({
    start(stream) {
      for (let at = 0; at < bytes.length; at += PIECE) stream.enqueue(bytes.slice(at, at + PIECE));
      stream.close();
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    text += piece.value;
    if (text.length > MOST_BYTES) return reader.cancel().then(() => undefined);
  }
  return text;
}

/** Throws the reason if the link cannot be read. */
export async function decode(fragment: string): Promise<Shared> {
  if (fragment.length > LONGEST_LINK) throw new Error(TOO_LARGE);
  const [, version, data = ""] = /^(\d{1,9})\.(.*)/.exec(fragment.slice(LINK_START.length)) ?? [];
  if (version && version !== VERSION) throw new Error(`It has format ${version}, and this page knows only format ${VERSION}.`);

  let json: Record<string, unknown> | undefined;
  try {
    const text = await inflate(data);
    json = text === undefined ? undefined : { ...JSON.parse(text) };
  } catch (cause) {
    throw new Error("It is damaged; perhaps its end was cut off.", { cause });
  }
  if (!json) throw new Error(TOO_LARGE);

  const files = filesFrom(json.files);
  const open = typeof json.open === "string" && files.has(json.open) ? json.open : TOP_FILE;
  return { files, open, lesson: typeof json.lesson === "string" ? json.lesson : undefined };
}
