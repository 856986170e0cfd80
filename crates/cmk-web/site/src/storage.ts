// What the browser keeps between visits. Each key starts with the version of the format.

const PREFIX = "cmk-playground/1/";

/** Gives nothing where the browser keeps nothing, or what it keeps is damaged. */
export function load(key: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(localStorage.getItem(PREFIX + key) ?? "{}") };
  } catch {
    return {};
  }
}

/** Tells whether the browser took it. */
export function store(key: string, content: object): boolean {
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(content));
    return true;
  } catch {
    return false;
  }
}

/** Hears of each key that another tab writes. */
export function onStoredElsewhere(listener: (key: string) => void): void {
  addEventListener("storage", ({ key }) => {
    if (key?.startsWith(PREFIX)) listener(key.slice(PREFIX.length));
  });
}
